//! Work that a loop repeats is cached. What a program allocates shows how often it is done.

use crate::Folder;

/// Allocates some tens of kilobytes for an argument of 1000.
const COSTLY: &str = "import Data.Array\nimport Data.List\nimport System.Environment\n\
    costly :: Int -> [Int]\ncostly n = sort [i * 7919 `mod` n | i <- [1 .. n]]\n";

/// Runs `f size` on each number up to a count, and tells whether ten times the count allocates about the same.
fn is_cached(definition: &str) -> bool {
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
fn a_constant_inside_a_function_is_cached() {
    assert!(is_cached("f _ i = table ! i where table = listArray (0, 999) (costly 1000)"));
}

#[test]
fn what_a_loop_does_not_change_is_cached() {
    assert!(is_cached("f size i = i * last (costly size)"));
}

#[test]
fn a_lazy_invariant_is_cached() {
    assert!(is_cached("f size i = maximum (take (i `mod` 3) (costly size) ++ [i])"));
}

#[test]
fn what_a_loop_changes_is_not_cached() {
    assert!(!is_cached("f size i = last (costly (size + i))"));
}
