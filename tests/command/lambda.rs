//! The commands on λ-terms.

use crate::Folder;

#[test]
fn verify_says_why_callcc_is_not_translated_by_need() {
    let folder = Folder::with("a.lam", r"(True, callcc (\k. k 'c'))");
    for command in ["kontra verify --run a.lam", "kontra verify --run --one-pass a.lam"] {
        let printed = folder.prints(command);
        assert_eq!(printed.matches("covers").count(), 2, "{printed}");
        assert!(printed.contains("`callcc` has no translation by need"), "{printed}");
    }
    folder.fails("kontra verify --strategy need a.lam", 1, "a thunk keeps one value");
}

#[test]
fn each_command_that_checks_the_ir_refuses_an_unsound_let() {
    let term = r"let p = callcc (\k. (\x. x, \f. k (f, \g. 0))) in if fst p True then snd p (\x. x + 1) else 0";
    let folder = Folder::with("a.lam", term);
    assert_eq!(folder.prints("kontra check --unrestricted-let a.lam"), "it :: Integer\n");
    for command in ["verify", "verify --one-pass", "run", "build", "cps -O", "opt", "report", "bisect"] {
        folder.fails(&format!("kontra {command} --unrestricted-let a.lam"), 1, "the IR's inference refuses");
    }
}

#[test]
fn explain_shows_the_equation_that_fails() {
    let folder = Folder::with("a.lam", "let rec f p = if fst p then f (snd p, 'c') else 1 < 2 in f");
    let outcome = folder.run("kontra explain a.lam");
    assert_eq!(outcome.status, Some(1));
    for words in ["if fst p then", "(snd p, 'c')", "1 < 2", "a boolean is not a character"] {
        assert!(outcome.output.contains(words), "{words} is not in {outcome:?}");
    }
}

#[test]
fn deep_terms_are_translated_in_one_pass() {
    const DEPTH: usize = 100_000;
    let lets = format!("let f x = x in let x = 0 in {} x", "let x = f x in ".repeat(DEPTH));
    let branches = format!("{} 1", "if True then 0 else ".repeat(DEPTH));
    for term in [lets, branches] {
        let printed = Folder::with("a.lam", term).prints("kontra verify --one-pass --strategy value -O0 a.lam");
        assert!(printed.contains("covers"), "{printed}");
    }
}
