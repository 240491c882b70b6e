//! Hostile inputs end with a result or a message that names the limit.

use crate::Folder;

fn each(range: std::ops::RangeInclusive<u32>, line: impl Fn(u32, u32) -> String) -> String {
    range.map(|n| line(n, n - 1)).collect()
}

#[track_caller]
fn refused(name: &str, text: &str, words: &str) {
    Folder::with(name, text).fails(&format!("kontra check {name}"), 1, words);
}

#[test]
fn a_type_that_doubles_is_refused() {
    let lets = each(1..=40, |n, m| format!("let f{n} x = f{m} (f{m} x) in "));
    refused("a.hs", &format!("x = let f0 x = (x, x) in {lets} f40 ()"), "limit of");
    refused("a.hs", &("x0 y = y\n".to_owned() + &each(1..=40, |n, m| format!("x{n} = (x{m}, x{m})\n"))), "limit of");
    refused(
        "a.hs",
        &("type T0 = Int\n".to_owned() + &each(1..=40, |n, m| format!("type T{n} = (T{m}, T{m})\n"))),
        "limit of",
    );
    refused("a.lam", &format!("let f0 = \\x p. p x x in {} f40", lets.replace(" x = ", " = \\x. ")), "limit of");
    let lets = each(1..=40, |n, m| format!("let f{n}(x, r) = let j(y) = f{m}(y, r) in f{m}(x, j) in "));
    refused("a.cps", &format!("let f0(x, r) = let v(p) = p(x, x) in r(v) in {lets} f40(1, k)"), "limit of");
}

#[test]
fn deep_nesting_is_compiled_or_refused() {
    let nested = |inside| "(".repeat(100_000) + inside + &")".repeat(100_000);
    refused("a.hs", &format!("x = {}", nested("1")), "limit of 10000");
    refused("a.hs", &format!("type T = {}", nested("Int")), "limit of 10000");
    refused("a.cps", &format!("data T = C({}) k(1)", nested("int")), "at most 2000 deep");
    assert_eq!(Folder::with("a.lam", nested("1")).prints("kontra run a.lam"), "1\n");
    assert_eq!(Folder::with("a.cps", nested("k(1)")).prints("kontra run a.cps"), "1\n");
}

#[test]
fn cycles_are_refused() {
    let folder = Folder::with("A.hs", "module A where\nimport B");
    folder.write("B.hs", "module B where\nimport A");
    folder.fails("kontra check A.hs", 1, "B.hs:2:8");
    refused("a.hs", "type A = [B]\ntype B = A", "a cycle of type synonyms: A, B");
    let looping = "{-# LANGUAGE FlexibleContexts #-}\nclass C a where c :: a\ninstance C [[a]] => C [a]\nx = c ++ \"\"";
    refused("a.hs", looping, "limit of 200");
}

#[test]
fn an_endless_file_is_refused() {
    Folder::new().fails("kontra check --lang cps /dev/zero", 1, "limit of 64 MB");
}

#[test]
fn inlining_ends_on_hostile_terms() {
    let guarded =
        |call| format!("let w = world() in let n = argument.count(w) in case n of {{ 5i64 -> {call} | _ -> k(0) }}");
    let lets = each(1..=200, |n, m| format!("let f{n}(x, r) = let j(y) = f{m}(y, r) in f{m}(x, j) in "));
    let doubling = format!("let f0(x, r) = let y = int.add(x, 1) in r(y) in {lets} {}", guarded("f200(0, k)"));
    let omega =
        format!("newtype U = U(¬U) let f(u) = case u of {{ U(g) -> g(u) }} in let u = U(f) in {}", guarded("f(u)"));
    for text in [doubling, omega] {
        assert_eq!(Folder::with("a.cps", text).prints("kontra run a.cps"), "0\n");
    }
}

#[test]
fn running_out_of_memory_is_reported() {
    let folder = Folder::with("deep.hs", "f :: Int -> Int\nf n = 1 + f (n + 1)\nmain = print (f 0)");
    folder.write("wide.hs", "main = let xs = [1 ..] :: [Int] in print (sum xs + length xs)");
    folder.write("huge.hs", "import Data.Bits\nmain = print (shiftL 1 (2 ^ 40) :: Integer)");
    for name in ["deep", "wide", "huge"] {
        folder.fails(&format!("KONTRA_MAX_HEAP=50M kontra run {name}.hs"), 1, "out of memory");
    }
}
