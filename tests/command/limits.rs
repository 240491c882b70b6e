//! Hostile inputs end with a result or a message that names the limit.

use crate::Folder;

/// The lines for the numbers from 1 to `count`. Each is given its number and the one before.
fn chain(count: u32, line: impl Fn(u32, u32) -> String) -> String {
    (1..=count).map(|number| line(number, number - 1)).collect()
}

/// Binds `f1` to `f{count}` in the IR, where each calls the one before it twice.
fn doubling_functions(count: u32) -> String {
    chain(count, |n, m| format!("let f{n}(x, r) = let j(y) = f{m}(y, r) in f{m}(x, j) in "))
}

#[track_caller]
fn refused(name: &str, text: &str, words: &str) {
    Folder::with(name, text).fails(&format!("kontra check {name}"), 1, words);
}

#[test]
fn an_evaluator_for_hundreds_of_constructors_needs_no_signature() {
    let result = |n| if n % 2 == 0 { ("Int", "+") } else { ("Bool", "<") };
    let constructors = chain(300, |n, _| format!("  C{n} :: E s Int -> E s Int -> E s {}\n", result(n).0));
    let clauses = chain(300, |n, _| format!("run (C{n} a b) s = run a s {} run b s\n", result(n).1));
    let text =
        format!("{{-# LANGUAGE GADTs #-}}\ndata E s a where\n  In :: E s s\n{constructors}run In s = s\n{clauses}");
    assert_eq!(Folder::with("a.hs", text).prints("kontra check a.hs"), "run :: E a b -> a -> b\n");
}

#[test]
fn a_type_that_doubles_is_refused() {
    let functions = chain(40, |n, m| format!("let f{n} x = f{m} (f{m} x) in "));
    refused("a.hs", &format!("x = let f0 x = (x, x) in {functions} f40 ()"), "limit of");

    let pairs = chain(40, |n, m| format!("x{n} = (x{m}, x{m})\n"));
    refused("a.hs", &format!("x0 y = y\n{pairs}"), "limit of");

    let synonyms = chain(40, |n, m| format!("type T{n} = (T{m}, T{m})\n"));
    refused("a.hs", &format!("type T0 = Int\n{synonyms}"), "limit of");

    let lambdas = chain(40, |n, m| format!("let f{n} = \\x. f{m} (f{m} x) in "));
    refused("a.lam", &format!("let f0 = \\x p. p x x in {lambdas} f40"), "limit of");

    let continuations = doubling_functions(40);
    refused("a.cps", &format!("let f0(x, r) = let v(p) = p(x, x) in r(v) in {continuations} f40(1, k)"), "limit of");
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
    // The call is never made, but the optimiser cannot know that.
    let guarded =
        |call| format!("let w = world() in let n = argument.count(w) in case n of {{ 5i64 -> {call} | _ -> k(0) }}");
    let lets = doubling_functions(200);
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

/// The ways to run a program that must agree on a limit.
const RUNS: [&str; 3] = ["kontra run -O0 a.cps", "kontra run -O1 a.cps", "kontra run -O0 --interpret a.cps"];

#[test]
fn a_tag_may_need_more_than_16_bits() {
    let constructors = chain(65_537, |n, _| format!(" | C{n}(int)"));
    let text = format!(
        "data T = C0(int){constructors} | Last
         let w = world() in
         let show(t, r) =
           case t of {{ C0(n) -> r(0) | C1(n) -> r(0) | C65536(n) -> r(n) | C65537(n) -> r(n) | Last -> r(3) }} in
         let constant = C65536(1) in
         let count = argument.count(w) in let one = i64.to_int(count) in let two = int.add(one, 1) in
         let computed = C65537(two) in
         let third(n) = let _ = print(w, n) in show(Last, k) in
         let second(n) = let _ = print(w, n) in show(computed, third) in
         show(constant, second)"
    );
    assert_eq!(Folder::with("a.cps", text).prints(RUNS[0]), "1\n2\n3\n");
}

#[test]
fn the_limit_on_fields_is_the_same_wherever_a_program_runs() {
    let with_fields = |count: usize| {
        let types = vec!["int"; count].join(", ");
        let zeros = "0, ".repeat(count - 1);
        let ignored = "_, ".repeat(count - 1);
        let text = format!("data T = C({types})\nlet x = C({zeros}7) in\ncase x of {{ C({ignored}last) -> k(last) }}");
        Folder::with("a.cps", text)
    };
    assert_eq!(with_fields(65_535).prints(RUNS[0]), "7\n");

    let past_limit = with_fields(65_536);
    past_limit.prints("kontra check a.cps");
    for script in RUNS {
        past_limit.fails(script, 1, "`C` has more fields than the limit of 65535");
    }
}

#[test]
fn a_name_of_the_runtime_cannot_be_called() {
    for symbol in ["kontra_print", "kontra_statics", "main"] {
        let text = format!("foreign {symbol}(world) -> void\nlet w = world() in\nlet x = {symbol}(w) in k()");
        let folder = Folder::with("a.cps", text);
        for script in RUNS {
            folder.fails(script, 1, "runtime keeps that name");
        }
    }
    let folder = Folder::with("a.hs", "foreign import ccall \"kontra_main\" f :: IO ()\nmain = f");
    folder.fails("kontra run a.hs", 1, "a.hs:1:");
}
