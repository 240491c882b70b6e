//! Output appears whole or not at all, is the same each time, and never replaces a source.

use crate::{Folder, Outcome};

fn hello() -> Folder {
    Folder::with("hello.hs", "main = putStrLn \"hello\"")
}

/// A build of a program that has been built before, with this script as its `cc`. Checks that it changes nothing.
fn build_with_linker(script: &str) -> Outcome {
    let folder = hello();
    folder.write("script", format!("#!/bin/sh\n{script}"));
    folder.prints("mkdir bin temporary && mv script bin/cc && chmod +x bin/cc && kontra build hello.hs");
    let state = || folder.prints("find . | sort; cksum hello");
    let before = state();
    let outcome = folder.run("PATH=$PWD/bin:$PATH TMPDIR=$PWD/temporary kontra build -g -O0 hello.hs");
    assert_eq!(state(), before);
    outcome
}

#[test]
fn a_failed_build_leaves_the_old_executable_and_no_litter() {
    let outcome = build_with_linker("echo half > program; echo broken >&2; exit 1");
    assert_eq!(outcome.status, Some(1), "{outcome:?}");
    assert!(outcome.errors.contains("linking failed:\nbroken"), "{outcome:?}");
}

#[test]
fn an_interrupted_build_leaves_the_old_executable_and_no_litter() {
    let outcome = build_with_linker("echo half > program; kill -TERM $PPID");
    // The shell either dies of the signal, or gives 128 plus its number.
    assert!(matches!(outcome.status, None | Some(143)), "{outcome:?}");
}

#[test]
fn builds_give_the_same_bytes_even_side_by_side() {
    let script =
        "kontra build hello.hs -o first; for n in 1 2 3 4; do RAYON_NUM_THREADS=$n kontra build hello.hs & done
        wait; cmp first hello && ./hello && ls -A";
    assert_eq!(hello().prints(script), "hello\nfirst\nhello\nhello.hs\n");
}

#[test]
fn no_source_is_overwritten() {
    let folder = hello();
    folder.write("other.cps", "k(1)");
    folder.prints("ln -s hello.hs link; ln -s other.cps far; cp hello.hs plain");
    for call in [
        "build hello.hs -o ./hello.hs",
        "build hello.hs -o link",
        "build hello.hs -o other.cps",
        "build hello.hs -o far",
        "build --lang hs plain",
        "report hello.hs -o hello.hs",
    ] {
        folder.fails(&format!("kontra {call}"), 2, "would overwrite the source file");
    }
    assert_eq!(folder.prints("cmp hello.hs plain && kontra run hello.hs && kontra run other.cps"), "hello\n1\n");
}

#[test]
fn an_output_that_is_a_link_stays_one() {
    let folder = hello();
    folder.prints("mkdir sub; touch old; ln -s ../old sub/first; ln -s sub/first second; ln -s new sub/dangling");
    let script = "kontra build hello.hs -o second && kontra build hello.hs -o sub/dangling &&
        [ -L second ] && [ -L sub/first ] && [ -L sub/dangling ] && ./old && sub/new";
    assert_eq!(folder.prints(script), "hello\nhello\n");

    let script = "mkfifo pipe; ln -s pipe to-pipe; cat pipe > copy & kontra build hello.hs -o to-pipe; wait
        [ -p pipe ] && [ -L to-pipe ] && cmp copy old";
    folder.prints(script);
    folder.fails("ln -s cycle cycle; kontra build hello.hs -o cycle", 1, "cannot write cycle");
}

#[test]
fn a_file_name_is_never_an_option_or_a_command() {
    let folder = Folder::with("-o x;$(touch y) @z.hs", "{-# LANGUAGE CPP #-}\n#define N 7\nmain = print N");
    assert_eq!(
        folder.prints("kontra build ./-o* -o ./-Wl,@out && ./-Wl,@out && ls | wc -l").replace(' ', ""),
        "7\n2\n"
    );
}

#[test]
fn a_missing_linker_and_an_unwritable_output_say_what_to_do() {
    hello().fails("kontra=$(command -v kontra); PATH= $kontra build -g hello.hs", 1, "install a C compiler");
    hello().fails("kontra build hello.hs -o missing/hello", 1, "choose another place with -o");
}

#[test]
fn symbols_are_named_after_the_source() {
    let folder = Folder::with(
        "a.hs",
        "collatz :: Int -> Int\ncollatz n = if n < 2 then 0 else 1 + collatz (n `div` 2)\nmain = print (collatz 9)",
    );
    assert!(folder.prints("kontra build --emit asm a.hs").contains("; collatz."));
    folder.prints("kontra build a.hs && grep -q collatz a");
}
