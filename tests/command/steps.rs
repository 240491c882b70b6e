//! `kontra steps`.

use crate::Folder;

/// Checks that each line of a reduction is a program that prints `result`, and gives the lines.
#[track_caller]
fn each_line_gives(folder: &Folder, arguments: &str, result: &str) -> Vec<String> {
    let output = folder.prints(&format!("kontra steps {arguments}"));
    let lines: Vec<String> = output.lines().map(String::from).collect();
    for line in &lines {
        folder.write("line.cps", line);
        assert_eq!(folder.prints("kontra run --interpret -O0 line.cps").trim_end(), result, "{line}");
    }
    lines
}

#[test]
fn a_shared_argument_is_computed_twice_only_by_name() {
    let folder = Folder::with("a.lam", "(λx. x + x) (2 * 3)");
    for (strategy, multiplications) in [("value", 1), ("name", 2), ("need", 1)] {
        let lines = each_line_gives(&folder, &format!("--strategy {strategy} a.lam"), "12");
        assert_eq!(lines.iter().filter(|line| line.ends_with("-- primitive int.mul")).count(), multiplications);
        assert_eq!(lines.last().unwrap(), "k(12)  -- end: k is free");
    }
}

#[test]
fn each_line_has_its_declarations_in_either_notation() {
    let text = "data Void = | data P = P(int, int) | Q
        let j(x) = k(x) in let p = P(1, 2) in case p of { Q -> j(0) | P(a, b) -> j(b) }";
    let folder = Folder::with("a.cps", text);
    assert_eq!(each_line_gives(&folder, "a.cps", "2").len(), 5);
    assert!(each_line_gives(&folder, "--thielecke a.cps", "2")[4].contains("k⟨2⟩"));
}

#[test]
fn the_examples_reach_their_results() {
    let folder = Folder::new();
    for (name, last) in [("callcc", "k(42)"), ("factorial", "k(265252859812191058636308480000000)")] {
        let output = folder.prints(&format!("kontra steps '{}/examples/{name}.cps'", env!("CARGO_MANIFEST_DIR")));
        assert!(output.lines().last().unwrap().starts_with(last), "{output}");
    }
}

#[test]
fn the_limit_counts_steps() {
    let folder = Folder::with("a.cps", "let f(x) = k(x) in f(1)");
    assert_eq!(folder.prints("kontra steps --steps 2 a.cps").lines().count(), 3);
    folder.fails("kontra steps --steps 1 a.cps", 1, "the limit of --steps, which is 1");
    assert_eq!(folder.run("kontra steps --steps 0 a.cps").output, "let f(x) = k(x) in f(1)  -- cut short\n");
}

#[test]
fn a_loop_and_a_large_term_get_a_clear_end() {
    let folder = Folder::with("loop.cps", "let rec f() = f() in f()");
    folder.fails("kontra steps loop.cps", 1, "which is 1000");

    let literal = format!("\"{}\"", "a".repeat(9000));
    folder.write("wide.cps", format!("let rec f(x) = f(x) in f({literal})"));
    folder.fails("kontra steps --steps 1000000000 wide.cps", 1, "would print over 4 MB");
    folder.write("grows.cps", format!("let f(x) = g(x, x, x) in f({literal})"));
    folder.fails("kontra steps grows.cps", 1, "grows too large");
    folder.write("large.cps", format!("g({literal}, {literal}, {literal})"));
    folder.fails("kontra steps large.cps", 1, "is too large");
}

#[test]
fn a_fault_is_shown_at_its_place_in_the_source() {
    let folder =
        Folder::with("a.cps", "let f(w: world) =\n  let c = cell.new(w, &1) in k()\nin let w = world() in f(w)");
    folder.fails("kontra steps a.cps", 1, "no rule of reduction for `cell.new`");
    folder.fails("kontra steps a.cps", 1, "a.cps:2:");
    folder.fails("echo 'let f(x) = x(1) in f(2)' | kontra steps --lang cps -", 1, "does not match");
    folder.fails("echo 'let x = int.rem(1, 0) in k(x)' | kontra steps --lang cps -", 1, "division by zero");
}
