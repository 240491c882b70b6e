use super::{End, Rule, Stepper};
use crate::{Behaviour, generate};
use kontra_cps::{Command, Effect, Notation, Operand, Primitive, Program, Value, parse, print};
use kontra_typeck::{Interface, infer};
use rustc_hash::FxHashSet;

/// More than any term here needs in the interpreter.
const INTERPRETER_STEPS: u64 = 100_000;
/// A generated term is followed this far, which keeps the test quick.
const MAX_STEPS: usize = 250;
/// About one in eleven of these gives a term that needs neither memory nor C.
const SEEDS: std::ops::Range<u64> = 0..700;
/// The test would say little if fewer generated terms than this were followed to their end.
const MIN_FINISHED: usize = 15;

/// A reduction, each step of which has been checked.
struct Reduction {
    rules: Vec<Rule>,
    /// The rules as they are shown, with their subjects.
    labels: Vec<String>,
    last_term: String,
    /// `None` if it was cut short.
    end: Option<End>,
}

/// Reduces a term. After each step, the term must parse again, have a type that is at least as general as before, and
/// do in the interpreter what the first term has still to do.
fn follow(term: Program, title: &str) -> Reduction {
    let expected = Behaviour::of(&term, INTERPRETER_STEPS);
    let mut interface = Interface::of(&infer(&term).unwrap());
    let can_run = interface.is_closed();
    let mut stepper = Stepper::new(term).unwrap();
    let mut reduction = Reduction { rules: Vec::new(), labels: Vec::new(), last_term: String::new(), end: None };
    let mut output = String::new();

    for number in 0..MAX_STEPS {
        let rewrite = match stepper.step() {
            Ok(rewrite) => rewrite,
            Err(end) => {
                reduction.end = Some(end);
                break;
            }
        };
        if rewrite.rule == Rule::Print {
            output += &format!("{}\n", rewrite.subject.as_ref().unwrap());
        }

        let notation = if number % 2 == 0 { Notation::Let } else { Notation::Thielecke };
        let text = print(stepper.term(), notation);
        let context = format!("{title}, step {number}, {rewrite}:\n{text}");
        let reparsed = parse(&text).unwrap_or_else(|error| panic!("{error}: {context}"));
        let typing = infer(&reparsed).unwrap_or_else(|error| panic!("{error}: {context}"));
        let next_interface = Interface::of(&typing);
        assert_eq!(next_interface.narrowing(&interface), None, "{context}");
        interface = next_interface;
        if can_run {
            let rest = Behaviour::of(&reparsed, INTERPRETER_STEPS);
            assert_eq!([output.as_bytes(), &rest.output].concat(), expected.output, "{context}");
            assert_eq!(rest.end, expected.end, "{context}");
        }
        reduction.rules.push(rewrite.rule);
        reduction.labels.push(rewrite.to_string());
    }

    // The end must be the interpreter's too.
    match &reduction.end {
        Some(End::Stopped(fault)) if can_run => {
            assert_eq!(Err(fault.message.clone()), expected.end.map_err(|stop| stop.to_string()), "{title}");
            assert_eq!(output.as_bytes(), expected.output, "{title}");
        }
        Some(End::Free(name)) if can_run => {
            assert_eq!(name, "k", "{title}");
            assert_eq!(Behaviour::of(stepper.term(), INTERPRETER_STEPS).end, Ok(()), "{title}");
        }
        _ => {}
    }
    reduction.last_term = print(stepper.term(), Notation::Let).lines().last().unwrap().into();
    reduction
}

fn reduce(text: &str) -> Reduction {
    follow(parse(text).unwrap(), text)
}

#[track_caller]
fn assert_steps(text: &str, labels: &str, last_term: &str) {
    let reduction = reduce(text);
    assert_eq!(reduction.labels.join("; "), labels);
    assert_eq!(reduction.last_term, last_term);
    assert!(matches!(reduction.end, Some(End::Free(_))), "{:?}", reduction.end);
}

#[track_caller]
fn assert_stops(text: &str, words: &str) {
    let end = reduce(text).end;
    assert!(matches!(&end, Some(End::Stopped(fault)) if fault.message.contains(words)), "{end:?}");
}

#[track_caller]
fn assert_refused(text: &str, words: &str) {
    let end = reduce(text).end;
    assert!(matches!(&end, Some(End::Refused(fault)) if fault.message.contains(words)), "{end:?}");
}

/// Many generated terms start by reading a zero that no pass can know. No rule reads it, so it is given here.
fn with_known_arguments(mut term: Program) -> Program {
    for id in term.commands() {
        if let Command::Let(binding, _) = &mut term[id]
            && let Value::Primitive(Primitive::ArgumentCount, _) = binding.value
        {
            binding.value = Value::Primitive(Primitive::IntToI64, vec![Operand::Int(1).into()]);
        }
    }
    term
}

fn needs_memory_or_c(term: &Program) -> bool {
    let covered_effects = [Primitive::World, Primitive::WorldAssume, Primitive::WorldSync, Primitive::Print];
    term.descendants(term.root()).flat_map(|id| term[id].bindings()).any(|binding| {
        if let Value::Primitive(primitive, _) = binding.value {
            matches!(primitive.effect(), Effect::Reads | Effect::Writes) && !covered_effects.contains(&primitive)
        } else {
            matches!(binding.value, Value::Foreign(..))
        }
    })
}

#[test]
fn generated_terms_keep_their_types_and_their_behaviour() {
    let mut rules = FxHashSet::default();
    let mut finished = 0;
    let mut steps = 0;
    for seed in SEEDS {
        let term = with_known_arguments(generate(seed));
        if needs_memory_or_c(&term) || term.coercion_type().is_some() {
            continue;
        }
        let reduction = follow(term, &format!("seed {seed}"));
        steps += reduction.rules.len();
        rules.extend(reduction.rules);
        match reduction.end {
            Some(End::Free(_) | End::Stopped(_)) => finished += 1,
            Some(End::Refused(fault)) => println!("seed {seed}: {fault}"),
            None => println!("seed {seed}: cut short"),
        }
    }
    println!("{steps} steps, {finished} terms finished, by the rules {rules:?}");
    assert!(finished >= MIN_FINISHED, "only {finished} terms were followed to their end");
    for rule in [Rule::Case, Rule::Cast, Rule::Print, Rule::Update, Rule::Catch, Rule::Return, Rule::Raise] {
        assert!(rules.contains(&rule), "no term needed {rule:?}");
    }
}

#[test]
fn a_jump_keeps_its_binding_until_it_is_collected() {
    assert_steps("f<1> { f<x> = k<x> }", "jump f; gc f", "k(1)");
    assert_steps(
        "let id(x, r) = r(x) in let j(g) = g(7, k) in id(id, j)",
        "jump id; jump j; gc j; jump id; gc id",
        "k(7)",
    );
}

#[test]
fn substitution_captures_nothing() {
    assert_steps("let f(x) = (let y(z) = x(z) in y(1)) in f(y)", "jump f; gc f; jump y_1; gc y_1", "y(1)");
}

#[test]
fn a_name_lasts_as_long_as_its_binding() {
    let text = "let j(x) = k(x) in let j(y) = k(y) in j(1)";
    assert_steps(text, "gc j; jump j_1; gc j_1", "k(1)");
}

#[test]
fn recursion_data_and_casts_reduce() {
    let length = "data L = N | C(L)
        let rec length(l, n) = case l of { N -> k(n) | C(t) -> let m = int.add(n, 1) in length(t, m) } in
        let one = C(N) in length(one, 0)";
    let labels = "jump length; case; gc one; primitive int.add; jump length; case; gc length";
    assert_steps(length, labels, "k(1)");
    assert_steps("let p = equal.sym(≡) in let x = cast(1, p) in k(x)", "primitive equal.sym; cast", "k(1)");
}

#[test]
fn a_thunk_is_evaluated_once() {
    let text = "let lazy t(r) = (let n = int.add(1, 2) in r(n)) in let j(a) = force t(k) in force t(j)";
    assert_steps(text, "primitive int.add; update t; force; jump j; gc j; force", "k(3)");
}

#[test]
fn a_recursive_thunk_becomes_cyclic_data() {
    let text = "data S = S(int, lazy S)
        let rec lazy ones(r) = (let s = S(1, ones) in r(s)) in
        let second(s) = case s of { S(n, rest) -> k(n) } in
        let first(s) = case s of { S(n, rest) -> force rest(second) } in
        force ones(first)";
    let reduction = reduce(text);
    assert_eq!(reduction.labels[0], "update ones");
    assert_eq!(reduction.last_term, "k(1)");
}

#[test]
fn what_leaves_a_polymorphic_thunk_stays_polymorphic() {
    let text = "data B a = B(lazy a) data U = U
        let poly lazy t(r) = (let lazy id(s) = (let f(x, q) = q(x) in s(f)) in let b = B(id) in r(b)) in
        let last(u) = k(1) in
        let call_unit(f) = f(U, last) in
        let open_unit(b) = case b of { B(f) -> force f(call_unit) } in
        let again(n) = force t(open_unit) in
        let call_int(f) = f(1, again) in
        let open_int(b) = case b of { B(f) -> force f(call_int) } in
        force t(open_int)";
    assert_eq!(reduce(text).last_term, "k(1)");
}

#[test]
fn an_exception_passes_through_a_thunk_to_its_handler() {
    let text = "let w = world() in
        let lazy t(r) = raise 7 in
        let f(v: world, r) = force t(r) in
        let h(e, v: world, r) = (let u = print(v, e) in r(0)) in
        catch f(w, k) with h";
    assert_steps(text, "catch f; gc f; raise t; gc t; raise f_1; jump h; gc h; print 7; gc w", "k(0)");
}

#[test]
fn an_open_term_ends_where_it_needs_a_free_variable() {
    for text in ["x(1)", "force x(k)", "case x of { 1 -> k(1) }", "let y = int.add(x, 1) in k(y)"] {
        assert!(matches!(reduce(text).end, Some(End::Free(name)) if name == "x"), "{text}");
    }
    assert_steps("case x of { _ -> k(x) }", "case", "k(x)");
}

#[test]
fn a_program_stops_as_in_the_interpreter() {
    assert_stops("let x = int.quot(1, 0) in k(x)", "division by zero");
    assert_stops("case 1 of { 2 -> k(1) }", "no arm");
    assert_stops("let rec lazy t(r) = force t(r) in force t(k)", "its own value");
    assert_stops("let lazy t(r) = raise 1 in force t(k)", "not caught");
}

#[test]
fn what_no_rule_covers_is_named() {
    assert_refused("let w = world() in let c = cell.new(w, &1) in k(1)", "`cell.new`");
    assert_refused("foreign abs(i32) -> i32 let x = abs(1i64) in k(1)", "`abs`");
    assert_refused("let lazy t(r) = (let lazy u(s) = r(1) in force u(r)) in force t(k)", "still under way");
    let kept = "data B = B(¬B)
        let lazy t(r) = (let b = B(r) in r(b)) in let j(b) = k(1) in force t(j)";
    assert_refused(kept, "is kept");
    let newtype = "newtype N = N(¬int)
        let rec lazy t(r) = (let n = N(f) in r(n)) and f(x) = (let j(n) = k(x) in force t(j)) in f(1)";
    assert_refused(newtype, "cannot be written");
}

#[test]
fn a_step_that_would_lose_polymorphism_is_refused() {
    // `f` uses `t` at two types, which it can only while `t` reaches it by way of the signed `g`.
    let text = "data U = U
        let rec poly lazy t(r) = g(r)
        and g(r) : forall a. ¬¬¬(a, ¬a) = (let id(x, q) = (let j(n) = q(x) in f(j)) in r(id))
        and f(r) =
          let with_unit(h) = (let j(u) = r(1) in h(U, j)) in
          let again(n) = force t(with_unit) in
          let with_int(h) = h(1, again) in
          force t(with_int)
        in
        let j(h) = k(1) in force t(j)";
    assert_refused(text, "well-typed term");
}

#[test]
fn a_number_cannot_grow_without_bound() {
    let mut stepper = Stepper::new(parse("let rec f(n) = (let m = int.mul(n, n) in f(m)) in f(2)").unwrap()).unwrap();
    let end = (0..MAX_STEPS).find_map(|_| stepper.step().err());
    assert!(matches!(&end, Some(End::Refused(fault)) if fault.message.contains("too large")), "{end:?}");
}
