//! `verify`, `opt` and `reduce`.

use crate::Folder;

#[test]
fn only_the_textbook_let_loses_polymorphism() {
    let folder = Folder::with("a.lam", "let id = λx. x in id id");
    assert_eq!(folder.prints("kontra verify a.lam").matches("covers").count(), 3);
    folder.fails("kontra verify --strategy value --textbook-let a.lam", 1, "does not preserve typing");
}

#[test]
fn the_ir_of_a_haskell_program_is_a_file_that_runs() {
    let folder = Folder::with("a.hs", "main = print (words \"a b\", 1.5, 2 ^ 70)");
    for flags in ["", "-O", "--thielecke"] {
        let script = format!("kontra cps {flags} a.hs > a.cps && kontra run -O0 a.cps");
        assert_eq!(folder.prints(&script), "([\"a\",\"b\"],1.5,1180591620717411303424)\n");
    }
    assert!(folder.prints("kontra verify --run -O1 a.hs").ends_with("typing and behaviour preserved\n"));
}

#[test]
fn a_haskell_program_runs_after_each_classic_transform() {
    let source = "import Control.Exception\n\
        main = do\n  \
          print (take 3 (iterate (* 2) 1), map not [True])\n  \
          evaluate (head []) `catch` \\(ErrorCall _) -> putStrLn \"caught\"";
    let folder = Folder::with("a.hs", source);
    for pass in ["lambda-lift", "closure-convert", "defunctionalise"] {
        let script = format!("kontra opt --passes {pass} a.hs > a.cps && kontra run -O0 a.cps");
        assert_eq!(folder.prints(&script), "([1,2,4],[False])\ncaught\n");
    }
}

#[test]
fn a_refusal_is_an_error_in_the_source() {
    let folder = Folder::with("a.cps", "data W f = W(f int)\nlet g(x, r) = force x(r) in\nlet w = W(g) in k(w)");
    for command in ["opt", "verify", "report"] {
        folder.fails(&format!("kontra {command} --passes defunctionalise a.cps"), 1, "a.cps:3:");
    }
    folder.fails("kontra verify a.cps --pass-command cat --translate 'a = T a'", 2, "more than a variable");
    folder.fails("kontra verify a.cps --pass-command cat --translate '¬a = T b'", 2, "`b`");
}

#[test]
fn opt_shows_its_steps() {
    let folder = Folder::with("a.cps", "let f(x) = let y = int.add(x, 1) in k(y) in f(1)");
    let outcome = folder.run("kontra opt a.cps --passes shrink,fold --print-after shrink --stats");
    assert_eq!(outcome.output, "k(2)\n");
    assert!(outcome.errors.contains("-- after shrink\nlet y = int.add(1, 1) in\nk(y)\n"), "{outcome:?}");
    assert!(outcome.errors.contains("fold                    1 commands"), "{outcome:?}");
}

#[test]
fn reduce_keeps_a_command_failing() {
    let folder = Folder::with("a.cps", include_str!("../../examples/sort.cps"));
    let reduced = folder.prints("kontra reduce a.cps -- sh -c '! grep -q int.rem $0' {}");
    assert!(reduced.contains("int.rem"), "{reduced}");
    assert_eq!(reduced.matches("let ").count(), 1, "{reduced}");
    folder.fails("kontra reduce a.cps", 1, "nothing to reduce");
}
