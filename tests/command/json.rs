//! The JSON form on the command line, and a pass in Python.

use crate::Folder;

const SHIFT: &str = concat!("python3 ", env!("CARGO_MANIFEST_DIR"), "/examples/shift.py");

#[test]
fn each_command_reads_json() {
    let folder = Folder::with("a.cps", "let x = int.add(1, 2) in k(x)");
    folder.prints("kontra cps --json a.cps > a.json");
    for call in ["run --interpret", "check", "cps", "opt", "verify", "explain"] {
        let expected = folder.prints(&format!("kontra {call} a.cps"));
        assert_eq!(folder.prints(&format!("kontra {call} a.json")), expected, "{call}");
    }
    assert_eq!(folder.prints("kontra opt --json a.json | kontra cps --lang json -"), "k(3)\n");
    folder.fails("kontra cps --json --thielecke a.cps", 2, "cannot be used with");
    folder.fails("kontra opt --json --only x a.cps", 2, "cannot be used with");
}

#[test]
fn a_type_error_is_shown_in_the_json() {
    let folder = Folder::with("a.cps", "let x = int.add(1, 2i64) in k(x)");
    folder.prints("kontra cps --json a.cps > a.json");
    folder.fails("kontra check a.json", 1, "a.json:10:7");
}

#[test]
fn an_error_in_one_long_line_is_quoted_in_short_pieces() {
    let padding = "let x = int.add(1, 2) in ".repeat(500);
    let folder =
        Folder::with("a.cps", format!("let n = i64.add(1i64, 2i64) in {padding} let y = int.add(n, 1) in k(y)"));
    let outcome = folder.run(&format!("kontra cps --json a.cps | {SHIFT} | kontra check --lang json -"));
    assert!(outcome.errors.contains("i64 comes from here") && outcome.errors.len() < 3000, "{outcome:?}");
}

#[test]
fn the_python_pass_rewrites_a_haskell_program() {
    let folder = Folder::with("a.hs", "import System.Environment\nmain = getArgs >>= \\xs -> print (length xs * 1024)");
    let count_shifts = |filter: &str| {
        let text = folder.prints(&format!("{filter} < a.json | kontra cps --lang json -"));
        text.matches(", 10i64)").count()
    };
    folder.prints("kontra cps -O --json a.hs > a.json");
    assert!(count_shifts(SHIFT) > count_shifts("cat"));
    assert_eq!(folder.prints(&format!("{SHIFT} < a.json | kontra run -O0 --lang json - -- a b")), "2048\n");
}

#[test]
fn python_reads_a_deep_program() {
    let folder = Folder::with("a.cps", "let j(x) = ".repeat(5000) + "k(x)" + &" in j(1)".repeat(5000));
    let script = format!("kontra cps --json a.cps | {SHIFT} | kontra run -O0 --interpret --lang json -");
    assert_eq!(folder.prints(&script), "1\n");
}
