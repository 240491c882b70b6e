//! `kontra explain` on Haskell. The manual has whole explanations, and these tests have the details.

use crate::Folder;

const TEXTBOOK: &str = include_str!("../cases/types/textbook.hs");
const MAP: &str = "map f [] = []\nmap f (x:xs) = (f x) : (map f xs)\n";

/// The explanation of a source, with each run of spaces made one, so that no test depends on the width of a column.
fn explanation(source: &str, status: i32) -> String {
    let outcome = Folder::with("a.hs", source).run("kontra explain a.hs");
    assert_eq!(outcome.status, Some(status), "{outcome:?}");
    let lines: Vec<_> =
        outcome.output.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    lines.join("\n") + "\n"
}

#[track_caller]
fn assert_in_order(text: &str, parts: &[&str]) {
    let mut rest = text;
    for part in parts {
        let Some((_, after)) = rest.split_once(part) else { panic!("`{part}` is missing or out of order in:\n{text}") };
        rest = after;
    }
}

/// Checks that the steps which are shown arrive at each type that inference generalised.
#[track_caller]
fn assert_steps_agree_with_inference(text: &str) {
    assert!(!text.contains("no solution") && !text.contains(" fails: "), "{text}");
    let lines: Vec<_> = text.lines().collect();
    for pair in lines.windows(2) {
        if pair[1].starts_with("which generalises") {
            let (_, solved) = pair[0].split_once(" has the type ").unwrap();
            assert!(pair[1].ends_with(&format!(" {}.", solved.trim_end_matches(','))), "{text}");
        }
    }
}

#[track_caller]
fn passes(source: &str, parts: &[&str]) {
    let text = explanation(source, 0);
    assert_steps_agree_with_inference(&text);
    assert_in_order(&text, parts);
}

#[track_caller]
fn fails(source: &str, parts: &[&str]) {
    assert_in_order(&explanation(source, 1), parts);
}

#[test]
fn the_textbook_programs_are_explained_as_they_are_printed() {
    for case in TEXTBOOK.split("\n-- ----\n") {
        let lines: Vec<_> = case.lines().filter(|line| !line.starts_with("import Prelude hiding")).collect();
        let source = lines.join("\n");
        if let Some((_, after)) = source.split_once("-- ERROR ") {
            fails(&source, &["The clash:", after.lines().next().unwrap()]);
            continue;
        }
        let text = explanation(&source, 0);
        assert_steps_agree_with_inference(&text);
        for signature in lines.iter().filter_map(|line| line.strip_prefix("-- expect: ")) {
            assert_in_order(&text, &[&format!("The result:\n{signature}\n")]);
        }
    }
}

#[test]
fn only_explain_lets_a_definition_hide_an_import() {
    let folder = Folder::with("a.hs", MAP);
    folder.fails("kontra check a.hs", 1, "`import Prelude hiding (map)`");
    assert!(folder.prints("kontra explain a.hs").contains("map :: (a -> b) -> [a] -> [b]"));
}

#[test]
fn an_imported_module_is_not_explained() {
    let folder = Folder::with("a.hs", "import Other\nf x = g x");
    folder.write("Other.hs", "module Other where\ng x = [x]");
    let output = folder.prints("kontra explain a.hs");
    assert!(output.contains("== f") && !output.contains("== g"), "{output}");
    folder.fails("kontra explain a.hs g", 1, "no top-level binding is called `g`");
}

#[test]
fn map_has_the_equations_of_the_text() {
    passes(
        MAP,
        &[
            "The tree of equation 1 of map:",
            "The tree of equation 2 of map:\nλf. λ((:) x xs). (:) (f x) (map f xs) : t6\n├ f : t7\n",
            "map : t6\n│ └ f : t7\n",
            "2) t3 = [t4] -> [t5] λ[]. []\n",
            "9) t7 = t12 -> t17 @ f x\n",
            "12) t1 = t6 ",
            "Solving",
            "11) holds already\n",
        ],
    );
}

#[test]
fn a_let_generalises_and_each_use_is_an_instance() {
    let source = "both y = let f x = (x, y) in (f True, f 1)";
    passes(source, &["f : t14 -> (t14, t2)", "f : t16 -> (t16, t2)", "Num t17 1\n", "∀t8. t8 -> (t8, t9).", "\n5) "]);
}

#[test]
fn guards_and_where() {
    let source = "sign n | n < 0 = 'n'\n       | otherwise = z\n  where z = 'p'";
    passes(source, &["let z : t4", "t5 = Bool @ (<) n 0 (a condition)", "Ord t7 (<)\n", "So z has the type Char.\n"]);
}

#[test]
fn other_forms_of_expression() {
    passes("c m = case m of { Nothing -> []; Just x -> [x, x] }", &["t6 -> Maybe t6 = t7 -> t2 @ Just x"]);
    passes("i b = if b then \"a\" else []", &["t2 = Bool b (a condition)", "t4 ↦ Char"]);
    passes("s = map (+ 1)", &["λx2. (+) x2 x1", "not generalised", "s :: [Integer] -> [Integer]"]);
    passes("d = do { l <- getLine; print (length l) }", &["Monad t3 (>>=)", "Monad t3 has become Monad IO"]);
    passes("l xs = [x | Just x <- xs]", &["let go", "l :: [Maybe a] -> [a]"]);
}

#[test]
fn a_signature_is_the_first_equation() {
    passes("len :: [a] -> Int\nlen [] = 0\nlen (_:r) = 1 + len r", &["1) t1 = [a] -> Int ", "(its signature)"]);
}

#[test]
fn mutually_recursive_functions_share_their_labels() {
    let source = "ev 0 = True\nev n = od (n - 1)\nod n = not (ev n)";
    passes(source, &["== ev, od", "od : t6\n", "The tree of od:\nλn. not (ev n) : t6\n", "ev : t1\n"]);
}

#[test]
fn only_the_accepted_attempt_at_a_gadt_function_shows() {
    let source = include_str!("../../examples/evaluator.hs");
    passes(source, &["checked as a signature: Term a -> a", "(its proposed type)", " ~ Int", "eval :: Term a -> a"]);
    assert_eq!(explanation(source, 0).matches("The tree of equation 1 of eval").count(), 1);
}

#[test]
fn the_equation_that_fails_is_named() {
    fails("a x = (x && True) : x", &["Equation 2 fails: [Bool] is not Bool.", "`x` has type `Bool`"]);
    fails("b x = x x", &["Equation 2 fails: t2 occurs in t2 -> t3"]);
    fails("d True = 1\nd 'a' = 2", &["(not reached)", "Equation 2 fails: Bool is not Char."]);
    fails("e = not True False", &["Equation 1 fails: Bool is not t4 -> t1."]);
    fails("c = 1 + '1'", &["Num t3 (+)", "Num t3 has become Num Char", "there is no instance `Num Char`"]);
}
