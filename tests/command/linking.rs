//! A user's own C, the runtime as an archive, and what debuggers and failures say of the source.

use crate::Folder;
use kontra::Build;
use kontra::ir::parse;
use kontra::opt::Level;

const CALLER: &str = "foreign triple(i64) -> i64 let n = triple(14i64) in let x = i64.to_int(n) in k(x)";

fn with_c() -> Folder {
    let folder = Folder::with("a.cps", CALLER);
    folder.write("triple.c", "long triple(long n) { return 3 * n; }");
    folder
}

#[test]
fn c_is_linked_as_source_object_or_library() {
    let folder = with_c();
    folder.prints("mkdir static shared && cc -c -fPIC triple.c && ar rcs static/libtriple.a triple.o");
    folder.prints("cc -shared triple.o -o shared/libtriple.so && cp triple.o ./-o.o");
    for linked in ["triple.c", "triple.o", "./-o.o", "static/libtriple.a", "-L static -ltriple", "-Lshared -l triple"] {
        for call in ["run", "run --interpret"] {
            assert_eq!(folder.prints(&format!("kontra {call} a.cps {linked}")), "42\n", "{call} {linked}");
        }
    }
    assert_eq!(folder.prints("kontra build a.cps -Lshared -ltriple && cd static && ../a"), "42\n");
}

#[test]
fn what_cannot_be_linked_is_named() {
    let folder = with_c();
    folder.write("broken.c", "long triple(long n) { return }");
    folder.fails("kontra build a.cps", 1, "triple");
    folder.fails("kontra build a.cps broken.c", 1, "broken.c:1");
    folder.fails("kontra build a.cps missing.c", 1, "cannot read missing.c");
    folder.fails("kontra build a.cps -labsent", 1, "absent");
    folder.fails("kontra run a.cps one", 2, "arguments go after `--`");
    folder.fails("kontra build a.cps triple.c --emit obj", 2, "takes no C files");
    folder.fails("kontra build a.cps triple.c -o triple.c", 2, "would overwrite triple.c");
    assert_eq!(folder.prints("ls"), "a.cps\nbroken.c\ntriple.c\n");
}

#[test]
fn an_object_is_linked_with_the_runtime_by_hand() {
    let script = "kontra build --emit obj a.cps && kontra runtime && cc a.o triple.c libkontra.a -lm && ./a.out";
    assert_eq!(with_c().prints(script), "42\n");
}

#[test]
fn a_program_without_c_needs_no_other_tool() {
    let text = "foreign pow(f64, f64) -> f64 let f(x: f64, r) = let y = pow(x, x) in let n = f64.to_i64(y) in \
                let m = i64.to_int(n) in r(m) in f(3.0, k)";
    let folder = Folder::with("a.cps", text);
    assert_eq!(
        folder.prints("k=$(command -v kontra); PATH=/nowhere $k build a.cps && ./a && strip a && ./a"),
        "27\n27\n"
    );
}

#[test]
fn the_library_links_c_and_names_places() {
    let folder = with_c();
    let text = format!(
        "{}\nlet q = int.quot(1, 0) in k(q)",
        CALLER.replace("k(x)", "let w = world() in let u = print(w, x) in")
    );
    let build = Build::new(Level::O2).source("mine.src", &text, 0).link_file(folder.0.path().join("triple.c"));
    build.executable(&parse(&text).unwrap(), folder.0.path().join("a")).unwrap();
    let outcome = folder.run("./a");
    assert_eq!((&*outcome.output, &*outcome.errors), ("42\n", "error: division by zero\n --> mine.src:2:5\n"));
    assert!(kontra::runtime().unwrap().starts_with(b"!<arch>"));
}

#[test]
fn a_failure_says_where_at_every_level() {
    let failures = [
        ("let q = int.rem(n, n) in r(q)", "division by zero\n --> a.cps:4:7"),
        ("let q = i64.div(z, z) in r(n)", "division by zero\n --> a.cps:4:7"),
        ("case n of { 5 -> r(n) }", "no arm of a case fits\n --> a.cps:4:3"),
        ("raise n", "an exception was not caught\n --> a.cps:4:3"),
    ];
    for (command, message) in failures {
        let text = format!(
            "let w = world() in let count = argument.count(w) in\nlet zero = i64.sub(count, 1i64) in\n\
             let f(z: i64, r) = let n = i64.to_int(z) in\n  {command}\nin f(zero, k)"
        );
        let folder = Folder::with("a.cps", text);
        for flags in ["-O0", "-O2", "--interpret"] {
            folder.fails(&format!("kontra run {flags} a.cps"), 1, message);
        }
    }
}

#[test]
fn line_tables_give_each_function_its_lines() {
    let folder = Folder::with(
        "a.hs",
        "main = print (steps 27)\n\n{-# NOINLINE steps #-}\nsteps :: Int -> Int\nsteps 1 = 0\nsteps n = 1 + steps (if even n then div n 2 else 3 * n + 1)",
    );
    let line = folder.prints("kontra build -g a.hs && addr2line -se a $(nm a | awk '/ steps\\./ { print $1 }')");
    assert!(["a.hs:5\n", "a.hs:6\n"].contains(&&*line), "{line}");
    assert_eq!(
        folder.prints("XDG_CACHE_HOME=$PWD/cache kontra run -g a.hs && cmp a cache/kontra/a && ls -A cache/kontra"),
        "111\na\n"
    );
}

#[test]
fn one_captured_continuation_leaves_other_calls_on_the_stack() {
    let folder = Folder::with("a.cps", include_str!("../../bench/strict/calls-after-callcc.cps").replace("38", "25"));
    let statistics = folder.run("KONTRA_STATS=1 kontra run a.cps").errors;
    let allocated = statistics.lines().find(|line| line.contains("allocated")).unwrap();
    assert!(allocated.split_whitespace().last().unwrap().parse::<u64>().unwrap() < 1000, "{statistics}");
}
