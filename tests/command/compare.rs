//! `compare`. Its verdicts are tested beside its code, and its output by the manual.

use crate::Folder;

/// Two terms that are the same, but only a solver can tell, and one that is not.
fn terms() -> Folder {
    let folder = Folder::new();
    for (name, value) in [("a.cps", "i64.mul(a, 2i64)"), ("b.cps", "i64.add(a, a)"), ("c.cps", "i64.add(a, 2i64)")] {
        folder.write(name, format!("let f(a: i64, r) = let y = {value} in r(y) in k(f)"));
    }
    folder
}

#[test]
fn a_difference_or_a_faulty_term_has_status_1() {
    let folder = terms();
    let outcome = folder.run("kontra compare a.cps c.cps");
    assert_eq!(outcome.status, Some(1));
    assert!(outcome.output.starts_with("different\n"), "{outcome:?}");
    assert!(outcome.errors.contains("c.cps cannot stand for a.cps"), "{outcome:?}");
    folder.fails("echo 'k(k)' > bad.cps; kontra compare a.cps bad.cps", 1, "bad.cps:1:1");
    folder.fails("kontra compare --lang cps - -", 2, "standard input");
}

#[test]
fn a_solver_that_is_missing_or_broken_proves_nothing() {
    let folder = terms();
    let compare = "kontra=$(command -v kontra); PATH=$PWD \"$kontra\" compare --time-limit 2 a.cps b.cps";
    let check = |reason: &str| {
        let output = folder.prints(compare);
        assert!(output.starts_with("tested\n") && output.contains(reason), "{reason}: {output}");
    };
    check("z3 is not on the PATH");

    let always_unsat =
        "while read -r line; do case $line in *check-sat*) echo unsat;; *echo*) echo end-of-reply;; esac; done";
    let solvers = [
        ("exit 3", "ended without an answer"),
        ("echo '(error)'", "makes no sense"),
        ("while :; do echo y; done", "no proof: z3"),
        ("while read -r line; do :; done", "ran out of time"),
        (always_unsat, "wrong answer"),
    ];
    for (script, reason) in solvers {
        folder.write("script", format!("#!/bin/sh\n{script}\n"));
        folder.prints("cp script z3 && chmod +x z3");
        check(reason);
    }
}

#[test]
fn a_whole_program_is_compared_with_its_optimised_self() {
    let folder = Folder::with("a.hs", "main = print (sum [1 .. 100 :: Int])");
    folder.write("b.hs", "main = print (sum [1 .. 101 :: Int])");
    folder.prints("kontra cps a.hs > a.cps && kontra cps -O a.hs > fast.cps && kontra cps b.hs > b.cps");
    assert!(folder.prints("kontra compare a.cps fast.cps").starts_with("tested\n"));
    let report = folder.run("kontra compare a.cps b.cps").output;
    assert!(report.starts_with("different\n") && report.contains("after:  the term calls the C function"), "{report}");
}
