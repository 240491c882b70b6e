//! The JSON form holds every program exactly, and refuses all else with a place.

use fastrand::Rng;
use kontra::infer;
use kontra::ir::{Command, Notation, Program, Span, parse, print};
use kontra::json::{from_json, to_json};
use kontra::opt::generate;
use serde_json::{Value as Json, json};

/// It has every kind of thing that the format has.
const EVERYTHING: &str = r#"
data List a = Nil | Cons(a, List a)
data Odd f = exists e. Odd(forall b. ¬(e, lazy (f b)), equal e int, i64, f64, world, cell bytes, array ((->) int e))
newtype Age = Age(int)
foreign abs(i32) -> i32
foreign abs'1(world, i64) -> void
let w = world() in
let n = abs(-9223372036854775808i64) in
let rec f(x, p: proof, r) : forall a. ¬(a, equal _1 _1, ¬int) = f(&x, ≡, r)
and poly lazy t(r) = r(-123456789012345678901234567890)
and xs = Cons(1, xs) in
let lazy u(r) = g(0fFFF8000000000123, -0.0, 5e-324, "\x00\xff\"é", "", Nil) in
let `x#2`(v: world, r) = raise xs in
case xs of {
| Cons(x, rest) -> force t(k)
| Nil -> case n of { 1i64 -> catch `x#2`(w, k) with h | _ -> case 2 of { -2 -> k(1) } }
}"#;

#[track_caller]
fn assert_round_trip(program: &Program) {
    let json = to_json(program);
    let read = from_json(&json).unwrap_or_else(|error| panic!("{error}\n{json}"));
    assert_eq!(print(&read, Notation::Let), print(program, Notation::Let));
    assert_eq!(to_json(&read), json);
}

fn depth(json: &Json) -> usize {
    match json {
        Json::Array(items) => 1 + items.iter().map(depth).max().unwrap_or(0),
        Json::Object(members) => 1 + members.values().map(depth).max().unwrap_or(0),
        _ => 0,
    }
}

fn document(text: &str) -> Json {
    serde_json::from_str(&to_json(&parse(text).unwrap())).unwrap()
}

#[test]
fn generated_terms_come_back_the_same() {
    for seed in 0..300 {
        let term = generate(seed);
        assert_round_trip(&term);

        // Another writer has other spaces, and another order of keys.
        let rewritten = serde_json::from_str::<Json>(&to_json(&term)).unwrap().to_string();
        let read = from_json(&rewritten).unwrap();
        assert_eq!(to_json(&read), to_json(&term), "seed {seed}");
        assert_eq!(infer(&read).unwrap().check_runnable(), Ok(()), "seed {seed}");
    }
}

#[test]
fn every_construct_and_literal_comes_back_the_same() {
    assert_round_trip(&parse(EVERYTHING).unwrap());
    assert_eq!(depth(&document(EVERYTHING)), 9);
}

#[test]
fn variables_with_awkward_names_stay_apart() {
    let mut program = Program::new();
    let names = ["x", "x", "x#2", "x#", "#1", "", "k", "\"\\\n", "λ"];
    let arguments = names.iter().map(|name| program.var(name).into()).collect();
    let root = program.add(Command::Jump(program.halt(), arguments), Span::default());
    program.set_root(root);

    assert_round_trip(&program);
    let read = from_json(&to_json(&program)).unwrap();
    let read_names: Vec<&str> =
        read[read.root()].arguments().iter().map(|atom| read.name(atom.var().unwrap())).collect();
    assert_eq!(read_names, names);
}

#[test]
fn a_deep_program_is_shallow_json() {
    let deep_type = "¬".repeat(1500) + "int";
    let text = format!("data T = C({deep_type}) {}k(x){}", "let j(x) = ".repeat(20_000), " in j(1)".repeat(20_000));
    let json = to_json(&parse(&text).unwrap());
    assert_eq!(to_json(&from_json(&json).unwrap()), json);
    assert!(depth(&serde_json::from_str(&json).unwrap()) <= 9);
}

#[test]
fn a_script_may_leave_out_defaults_and_leave_in_garbage() {
    let text = r#"{"version": 1, "root": 2, "blocks": [
        {"end": {"kind": "jump", "target": "k"}},
        "nothing refers to this",
        {"bindings": [{"kind": "primitive", "var": "w", "name": "world"}, {"kind": "continuation", "var": "f#7", "body": 0}],
         "end": {"kind": "jump", "target": "f#7"}}]}"#;
    let program = from_json(text).unwrap();
    assert_eq!(print(&program, Notation::Let), "let w = world() in\nlet f() = k() in\nf()\n");
    assert!(infer(&program).is_ok());
}

#[test]
fn only_a_hint_makes_version_2() {
    let hinted = "version 2\nlet noinline f(x) = k(x) in\nlet weak lazy t(r) = r(1) in\nforce t(f)\n";
    assert_eq!(document(hinted)["version"], 2);
    assert_eq!(document("let f(x) = k(x) in f(1)")["version"], 1);
    assert_eq!(print(&from_json(&to_json(&parse(hinted).unwrap())).unwrap(), Notation::Let), hinted);
    assert_refused(
        hinted,
        "/blocks/0/bindings/0/hint",
        json!("hot"),
        "at blocks[0].bindings[0].hint: expected `inline`",
    );
}

/// Puts a value at a pointer in the JSON of a program. Checks the error's message, and that it points at that value.
#[track_caller]
fn assert_refused(program: &str, pointer: &str, value: Json, message: &str) {
    let mut json = document(program);
    *json.pointer_mut(pointer).unwrap() = value.clone();
    let text = json.to_string();
    let error = from_json(&text).unwrap_err();
    assert!(error.message.starts_with(message), "{}", error.message);
    assert!(value.to_string().contains(&text[error.span.range()]), "{}", &text[error.span.range()]);
}

#[test]
fn a_fault_has_its_path() {
    let program = "data T = C(int) let f(x) = k(x) in let y = int.add(1, 2) in f(y)";
    let refused = |pointer, value, message| assert_refused(program, pointer, value, message);
    refused("/version", json!(3), "at version: this Kontra reads versions 1 and 2");
    refused("/root", json!(2), "at root: there is no block 2");
    refused("/blocks/0/bindings/0/body", json!(0), "at blocks[0].bindings[0].body: block 0 is used twice");
    refused("/blocks/0/bindings/1/var", json!("x"), "at blocks[0].bindings[1].var: `x` is bound twice");
    refused("/blocks/0/bindings/1/kind", json!("let"), "at blocks[0].bindings[1].kind: expected `continuation`, ");
    refused("/blocks/0/bindings/1/arguments", json!([]), "at blocks[0].bindings[1].arguments: `arguments` must have");
    refused("/blocks/0/end", json!({"kind": "jump"}), "at blocks[0].end: the key `target` is missing");
    refused("/blocks/0/end", json!({"kind": "jump", "target": "x"}), "at blocks[0].end: `x` is used outside");
    refused("/types/0", json!({"kind": "not", "parts": [0]}), "at types[0].parts[0]: there is no type 0");
    refused("/data/0/parameters", json!(4_000_000_000_u64), "at data[0].parameters: this is past the limit");

    let atoms = [
        (json!({"int": 1}), ".int: expected a string, but found `1`"),
        (json!({"int": "+1"}), ".int: an integer has only decimal digits"),
        (json!({"i64": "9223372036854775808"}), ".i64: this integer must fit 64 bits"),
        (json!({"f64": "1.5"}), ".f64: an `f64` is its bits"),
        (json!({"bytes": "+1"}), ".bytes: `bytes` has two hexadecimal digits"),
        (json!({"constructor": "D"}), ".constructor: no constructor `D` is declared"),
        (json!({"var": "y", "redy": true}), ".redy: unknown key `redy`"),
        (json!({"var": "y", "int": "1"}), ": an atom has exactly one of the keys"),
    ];
    for (atom, message) in atoms {
        assert_refused(program, "/blocks/0/end/arguments/0", atom, &format!("at blocks[0].end.arguments[0]{message}"));
    }
}

#[test]
fn text_that_is_not_json_has_its_line_and_column() {
    let message = |text: &str| from_json(text).unwrap_err().message;
    assert_eq!(message("{\n  \"é\": [1,]}"), "bad JSON at line 2, column 11: expected a value, but found ']'");
    assert_eq!(message("{} {}"), "bad JSON at line 1, column 4: expected the end of the text, but found '{'");
    assert_eq!(message(""), "bad JSON at line 1, column 1: expected a value, but the text ends");
    assert!(message(&"[".repeat(100_000)).ends_with("deeper than the limit of 32"));
}

#[test]
fn a_table_cannot_stand_for_a_type_that_is_too_large() {
    let error_for = |entries: usize, parts: usize| {
        let mut json = document("data T = C(int) k()");
        for number in 0..entries {
            json["types"].as_array_mut().unwrap().push(json!({"kind": "not", "parts": vec![number; parts]}));
        }
        json["data"][0]["constructors"][0]["fields"][0]["type"] = json!(entries);
        from_json(&json.to_string()).unwrap_err().message
    };
    assert!(error_for(60, 2).ends_with("larger than the limit of 4000000 nodes"));
    assert!(error_for(3000, 1).ends_with("at most 2000 deep"));
}

/// The pointer to each value inside this one.
fn pointers(json: &Json, prefix: &str) -> Vec<String> {
    let children: Vec<(String, &Json)> = match json {
        Json::Array(items) => items.iter().enumerate().map(|(index, item)| (index.to_string(), item)).collect(),
        Json::Object(members) => members.iter().map(|(key, value)| (key.clone(), value)).collect(),
        _ => Vec::new(),
    };
    let mut all = Vec::new();
    for (step, child) in children {
        let pointer = format!("{prefix}/{step}");
        all.extend(pointers(child, &pointer));
        all.push(pointer);
    }
    all
}

#[test]
fn a_mutant_is_refused_with_a_path_or_can_be_checked_and_printed() {
    let original = document(EVERYTHING);
    let pointers = pointers(&original, "");
    let mut random = Rng::with_seed(7);
    let mut accepted = 0;
    for _ in 0..3000 {
        let mut mutant = original.clone();
        let donor = original.pointer(random.choice(&pointers).unwrap()).unwrap();
        *mutant.pointer_mut(random.choice(&pointers).unwrap()).unwrap() = donor.clone();
        match from_json(&mutant.to_string()) {
            Ok(program) => {
                _ = infer(&program);
                assert_round_trip(&program);
                accepted += 1;
            }
            Err(error) => assert!(error.message.starts_with("at "), "{error}"),
        }
    }
    assert!(accepted > 100 && accepted < 2000, "{accepted} mutants were accepted");
}
