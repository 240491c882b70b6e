//! Work that a loop repeats is shared. What a program allocates shows how often it is done.

use crate::Folder;

/// Allocates some tens of kilobytes for an argument of 1000.
const COSTLY: &str = "import Data.Array\nimport Data.List\nimport System.Environment\n\
    costly :: Int -> [Int]\ncostly n = sort [i * 7919 `mod` n | i <- [1 .. n]]\n";

/// Runs `f size` on each number up to a count, and tells whether ten times the count allocates about the same.
fn is_shared(definition: &str) -> bool {
    let main = "main = getArgs >>= \\[size, count] -> print (sum (map (f (read size)) [1 .. read count]))";
    let folder = Folder::with("a.hs", format!("{COSTLY}f :: Int -> Int -> Int\n{definition}\n{main}"));
    assert_eq!(folder.prints("kontra build a.hs && ./a 1000 100"), folder.prints("kontra run -O0 a.hs -- 1000 100"));
    bytes_allocated(&folder, "./a 1000 100") < 2 * bytes_allocated(&folder, "./a 1000 10")
}

fn bytes_allocated(folder: &Folder, command: &str) -> u64 {
    let report = folder.run(&format!("KONTRA_STATS=1 {command}")).errors;
    let line = report.lines().find(|line| line.contains("bytes allocated")).unwrap();
    let digits: String = line.chars().filter(char::is_ascii_digit).collect();
    digits.parse().unwrap()
}

#[test]
fn a_constant_inside_a_function_is_shared() {
    assert!(is_shared("f _ i = table ! i where table = listArray (0, 999) (costly 1000)"));
}

#[test]
fn what_a_loop_does_not_change_is_shared() {
    assert!(is_shared("f size i = i * last (costly size)"));
}

#[test]
fn a_lazy_invariant_is_shared() {
    assert!(is_shared("f size i = maximum (take (i `mod` 3) (costly size) ++ [i])"));
}

#[test]
fn what_a_loop_changes_is_not_shared() {
    assert!(!is_shared("f size i = last (costly (size + i))"));
}

#[test]
fn a_call_of_a_noinline_function_is_not_shared() {
    assert!(!is_shared("f size i = i * g size\n{-# NOINLINE g #-}\ng :: Int -> Int\ng size = last (costly size)"));
}

#[test]
fn a_recursive_function_keeps_its_table() {
    let source = "import System.Environment\nfib :: Int -> Integer\n\
        fib n = memo !! n where memo = 0 : 1 : [fib (i - 1) + fib (i - 2) | i <- [2 ..]]\n\
        main = getArgs >>= print . fib . read . head";
    let folder = Folder::with("a.hs", source);
    assert_eq!(folder.prints("kontra build a.hs && ./a 25").trim(), "75025");
    assert!(bytes_allocated(&folder, "./a 25") < 2 * bytes_allocated(&folder, "./a 20"));
}

#[test]
fn an_array_whose_size_is_invariant_is_shared() {
    assert!(is_shared("f size i = table ! i where table = listArray (0, size) [n ^ 3 | n <- [0 ..]]"));
}
