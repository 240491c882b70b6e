//! `--pass-command`, `fuzz`, `generate`, `bisect`, and what `verify` says of a run.

use crate::Folder;

const SUM: &str = "let a = int.add(5, 2) in let b = int.mul(a, 3) in k(b)";
/// A pass that is well typed and wrong.
const ADD_IS_SUB: &str = "--pass-command 'sed s/int.add/int.sub/'";

#[test]
fn a_command_is_a_pass() {
    let folder = Folder::with("a.cps", SUM);
    assert!(folder.prints(&format!("kontra opt a.cps {ADD_IS_SUB}")).contains("int.sub(5, 2)"));
    assert_eq!(folder.prints("kontra opt a.cps --passes fold --pass-command 'sed s/21/22/'"), "k(22)\n");
    assert!(folder.prints(&format!("kontra report a.cps {ADD_IS_SUB} && cat a.html")).contains("int.sub"));
    assert!(folder.prints("kontra verify --run a.cps --pass-command cat").ends_with("behaviour preserved\n"));
    folder.fails(&format!("kontra verify --run a.cps {ADD_IS_SUB}"), 1, "changes what the program does");
    assert_eq!(folder.prints(&format!("kontra reduce a.cps {ADD_IS_SUB}")).matches("let ").count(), 1);
}

#[test]
fn a_command_can_take_json() {
    let folder = Folder::with("a.cps", SUM);
    let script = format!("kontra opt a.cps --json {ADD_IS_SUB} | kontra run --interpret --lang json -");
    assert_eq!(folder.prints(&script), "9\n");
    folder.fails("kontra verify a.cps --json --pass-command 'echo \"k(1)\"'", 1, "not a program");
    assert_eq!(folder.prints("kontra generate --json | kontra check --lang json -"), "k : ¬int\n");
}

#[test]
fn a_command_that_gives_no_good_program_is_the_users_fault() {
    let folder = Folder::with("a.cps", SUM);
    let faults = [
        ("echo oops >&2; exit 3", "oops"),
        ("exit 3", "fails: it exits with status 3"),
        ("true", "prints nothing"),
        ("yes", "prints without end"),
        ("sed s/let/lot/", "prints something that is not a program"),
        ("sed s/int.add/i64.add/", "ill typed"),
    ];
    for (script, words) in faults {
        for command in ["opt", "verify", "report"] {
            folder.fails(&format!("kontra {command} a.cps --pass-command '{script}'"), 1, words);
        }
    }
}

#[test]
fn a_command_that_hangs_is_killed_with_what_it_started() {
    // The shell's child shares our standard error, so the script's output would not end while the child lived.
    let folder = Folder::with("a.cps", SUM);
    let outcome = folder.run("kontra opt a.cps --time-limit 0.1 --pass-command '(sleep 20; echo survived >&2) & wait'");
    assert_eq!(outcome.status, Some(1), "{outcome:?}");
    assert!(outcome.errors.contains("hangs") && !outcome.errors.contains("survived"), "{outcome:?}");
}

#[test]
fn a_saved_term_starts_with_the_command_that_shows_it() {
    let folder = Folder::new();
    let fuzz = r#"kontra fuzz --count 300 -o 'a b' --pass-command "sed 's/int.add/int.sub/'""#;
    folder.fails(fuzz, 1, "changes what the program does");
    assert_eq!(folder.prints("ls 'a b' | wc -l"), "1\n");
    folder.fails("head -1 'a b'/*.cps | cut -c4- | sh", 1, "changes what the program does");
}

#[test]
fn fuzz_says_what_it_tested() {
    let folder = Folder::new();
    assert!(folder.prints("kontra fuzz --count 5 --pass-command cat").contains("`command` never fired in 5 terms"));
    let report = folder.prints("kontra fuzz --count 20 --passes split,dead-code");
    let rows: Vec<&str> = report.lines().filter_map(|line| line.split_whitespace().next()).collect();
    assert_eq!(rows[..3], ["pass", "dead-code", "split"]);
    assert!(report.ends_with("20 terms, 0 of them also run natively, 0 failed\n"), "{report}");
}

#[test]
fn a_generated_term_is_a_file() {
    let folder = Folder::new();
    let term = folder.prints("kontra generate --seed 500 | tee a.cps");
    assert_eq!(folder.prints("kontra cps a.cps"), term);
    assert_ne!(folder.prints("kontra generate --seed 501"), term);
}

#[test]
fn verify_gives_a_program_its_input_and_arguments() {
    let text =
        "import System.Environment\nmain = do { [a] <- getArgs; b <- getLine; print (read a * 4242 + length b) }";
    let folder = Folder::with("a.hs", text);
    folder.write("in.txt", "abc\n");
    let verify = "kontra verify --run a.hs --stdin in.txt --pass-command 'sed s/4242/4243/' -- 2";
    folder.fails(verify, 1, r#"before: it prints "8487\n""#);
}

#[test]
fn verify_claims_nothing_for_a_run_that_it_cut_short() {
    let folder = Folder::with("c.cps", "foreign getpid(world) -> i32 let w = world() in let p = getpid(w) in k(1)");
    folder.write("loop.cps", "let rec f() = f() in f()");
    for call in ["c.cps", "loop.cps --steps 100"] {
        let table = folder.prints(&format!("kontra verify --run -O1 {call}"));
        assert!(table.contains("cut short") && !table.contains("behaviour preserved"), "{table}");
    }
    let table = folder.prints("kontra verify loop.cps --steps 100 --pass-command 'echo \"k(1)\"'");
    assert!(table.contains("did not end, and now does") && !table.contains("behaviour preserved"), "{table}");
}

#[test]
fn verify_warns_of_lost_purity() {
    let folder = Folder::with("a.cps", "let f(r) = r(1) in f(k)");
    let table = folder.prints("kontra verify a.cps --pass-command 'sed \"s/r(1)/let w = world() in r(1)/\"'");
    assert!(table.contains("warning: the term was pure, and now is not"), "{table}");
    assert!(table.contains("makes the token `w`"), "{table}");
}

#[test]
fn bisect_finds_the_step_in_the_interpreter_and_in_native_code() {
    let folder = Folder::with("a.cps", SUM);
    for mode in ["", "--native"] {
        assert_eq!(folder.prints(&format!("kontra bisect a.cps {mode}")), "the result is the same before and after\n");
        let wrong = format!("kontra bisect a.cps {mode} --passes fold,split --pass-command 'sed s/21/22/' -o in.cps");
        folder.fails(&wrong, 1, "step 3 of 3, `command`, changes the result");
        assert_eq!(folder.prints("cat in.cps"), "k(21)\n");
    }
}

#[test]
fn native_code_under_test_has_the_interpreters_name() {
    let text = "let w = world() in let name = argument.get(w, 0i64) in
        let length = bytes.length(name) in let n = i64.to_int(length) in k(n)";
    let folder = Folder::with("a.cps", text);
    assert!(folder.prints("kontra bisect --native --no-passes a.cps").contains("the same"));
}

#[test]
fn bisect_tells_when_native_code_departs_from_the_interpreter() {
    // The stand-in for the C library has no environment.
    let text = r#"foreign getenv(world, bytes) -> i64
        let w = world() in let p = getenv(w, "PATH") in case p of { 0i64 -> k(0) | _ -> k(1) }"#;
    Folder::with("a.cps", text).fails("kontra bisect --native --no-passes a.cps", 1, "before any pass, native code");
}

#[test]
fn a_corpus_has_what_no_generated_term_does() {
    let folder = Folder::with("a.hs", "main = print (sum [n * 1234567 | n <- [1 .. 9 :: Int]])");
    assert!(folder.prints("kontra fuzz --corpus . --count 4 --passes simplify,unbox").ends_with("0 failed\n"));
    folder.fails("kontra fuzz --corpus empty.hs", 1, "empty.hs");

    let folder = Folder::with("a.cps", "let x = int.add(1234567, 1) in k(x)");
    folder.fails("kontra fuzz --corpus a.cps --count 4 --pass-command 'sed s/1234567/7/'", 1, "reduced terms");
}

#[test]
fn generated_haskell_behaves_alike_at_every_level() {
    let report = Folder::new().prints("kontra fuzz --lang hs --count 6 --native-every 6");
    assert_eq!(report, "6 programs, 1 of them also run natively and 0 by GHC, 0 failed\n");
}

#[test]
fn a_seed_gives_one_haskell_program_that_runs() {
    let folder = Folder::new();
    let program = folder.prints("kontra fuzz --lang hs --seed 7 --print | tee a.hs");
    assert_eq!(program, folder.prints("kontra fuzz --lang hs --seed 7 --print"));
    assert_ne!(program, folder.prints("kontra fuzz --lang hs --seed 8 --print"));
    assert!(folder.prints("kontra run -w -O0 --interpret a.hs").ends_with("\n3\n"));
    folder.fails("kontra fuzz --ghc-every 1", 2, "--lang");
}
