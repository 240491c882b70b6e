//! `--only` and `--mine`, and the line that says where the user's code starts.

use crate::Folder;

fn primes() -> Folder {
    Folder::with("primes.hs", include_str!("../../examples/primes.hs"))
}

/// The lines that start a top-level definition.
fn heads(text: &str) -> Vec<&str> {
    text.lines().filter(|line| line.starts_with("let ")).collect()
}

#[test]
fn the_first_line_points_at_the_users_code_at_every_level() {
    let folder = primes();
    for level in ["-O0", "-O1", "-O2"] {
        let text = folder.prints(&format!("kontra cps {level} primes.hs"));
        let lines: Vec<&str> = text.lines().collect();
        let number: usize = lines[0].trim_end_matches('.').rsplit(' ').next().unwrap().parse().unwrap();
        assert!(lines[number - 1].contains(" primes("), "{level}: {}", lines[number - 1]);
    }
}

#[test]
fn mine_leaves_out_the_library() {
    let folder = primes();
    let expected = ["let rec lazy primes(r) =", "let rec isPrime(n, r) =", "let lazy main(r) ="];
    assert_eq!(heads(&folder.prints("kontra cps --mine primes.hs")), expected);

    let optimised = folder.prints("kontra opt --mine primes.hs");
    assert!(optimised.contains("i64.mod("), "{optimised}");
    assert!(!heads(&optimised).iter().any(|head| head.contains("lib.") || head.contains("absent")), "{optimised}");

    let reread = folder.prints("kontra cps primes.hs > primes.cps && kontra cps --mine primes.cps");
    assert_eq!(heads(&reread)[..3], expected);
}

#[test]
fn only_finds_copies_local_functions_and_other_modules() {
    let folder = Folder::with("a.hs", "import Lib\nmain = print (f (1 :: Int), f 2.5, total [1])");
    folder.write(
        "Lib.hs",
        "module Lib where\nf x = x + x\ntotal :: [Int] -> Int\ntotal = go where { go [] = 0; go (x : xs) = x + go xs }",
    );

    // The library has many functions called `f` and `go`.
    let copies = folder.prints("kontra cps --only f a.hs");
    assert!(copies.contains("let f.Int(") && copies.contains("let f.Double("), "{copies}");
    assert!(!copies.contains("-- inside"), "{copies}");
    let local = folder.prints("kontra cps --only go a.hs");
    assert!(local.starts_with("-- inside total\nlet rec go.Int("), "{local}");
    assert_eq!(heads(&local).len(), 1, "{local}");
    assert!(folder.prints("kontra cps --mine a.hs").contains(" total("));
}

#[test]
fn only_applies_after_each_pass_and_says_where_a_function_went() {
    let folder = Folder::with("a.cps", "let f(x, r) = let y = int.add(x, x) in r(y) in let g(r) = f(1, r) in k(g)");
    let outcome = folder.run("kontra opt a.cps --passes fold,shrink --print-after fold --only f");
    assert_eq!(outcome.errors, "-- after fold\nlet f(x, r) =\n  let y = int.add(x, x) in\n  r(y)\n\n");
    assert_eq!(outcome.output, "-- `f` has been inlined or removed. Code from it is in `g`.\n");
}

#[test]
fn an_unknown_name_is_an_error_with_suggestions() {
    let folder = primes();
    folder.fails("kontra cps --only isprime primes.hs", 1, "did you mean `isPrime`?");
    folder.fails("kontra opt -O0 --only main,takeWhile primes.hs", 1, "did you mean `lib.takeWhile`?");
    folder.fails("kontra cps --only elephant primes.hs", 1, "your functions are `isPrime`, `main`, `primes`");
    folder.fails("kontra cps --only '' primes.hs", 2, "a name cannot be empty");
}
