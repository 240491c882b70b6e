//! `proved` is never said of two terms whose runs differ. The contexts here share no code with the game.

use super::{HAS_SOLVER, Verdict, compare, options};
use crate::compare::pair::atoms_of;
use crate::{Behaviour, generate};
use fastrand::Rng;
use kontra_cps::{Binding, Command, CommandId, Notation, Operand, Primitive, Program, Stop, Value, parse, print};
use kontra_typeck::{check_runnable, infer};

const STEPS: u64 = 20_000;

/// `KONTRA_COMPARISONS` asks for a longer run.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("KONTRA_COMPARISONS").map_or(usual, |count| count.parse().unwrap())
}

/// Makes one small change, which may leave the term ill typed.
fn mutate(program: &mut Program, rng: &mut Rng) {
    let mut commands = program.commands();
    let is_types = |id: &CommandId| program[*id].bindings().iter().any(|binding| program.name(binding.var) == "types");
    if let Some(types) = commands.iter().copied().find(is_types) {
        // All that comes before the body of an open term is dead.
        commands = program.descendants(program[types].group().unwrap().1).collect();
    }
    let id = commands[rng.usize(..commands.len())];
    let mut command = program[id].clone();
    match (rng.u8(..5), &mut command) {
        (0, Command::Let(_, body)) => command = Command::no_op(*body),
        (1, Command::Let(first, body)) => {
            if let Command::Let(second, _) = &mut program[*body] {
                std::mem::swap(first, second);
            }
        }
        (2, Command::Let(binding, _)) => {
            if let Value::Primitive(primitive, _) = &mut binding.value {
                let is_alike =
                    |own: &&Primitive| own.parameters() == primitive.parameters() && own.result() == primitive.result();
                let alike: Vec<Primitive> = Primitive::ALL.iter().filter(is_alike).copied().collect();
                *primitive = alike[rng.usize(..alike.len())];
            }
        }
        (0..3, Command::Force(thunk, next)) => {
            // The thunk's body runs in its place, and so runs each time.
            let mut bindings = program.commands().into_iter().flat_map(|id| program[id].bindings().to_vec());
            if let Some(Binding { value: Value::Thunk(result, body), .. }) =
                bindings.find(|own| thunk.var() == Some(own.var))
            {
                let next = *next;
                let copy = program.copy(body, |var| if var == result { next.into() } else { var.into() });
                command = Command::no_op(copy);
            }
        }
        (0..3, Command::Case(_, arms)) => rng.shuffle(arms),
        (_, Command::Catch([body, token, next, _])) => {
            command = Command::Jump(*body, vec![(*token).into(), (*next).into()])
        }
        (_, _) => {
            let mut uses = Vec::new();
            program[commands[rng.usize(..commands.len())]].for_each_use(|var| uses.push(var));
            if let Some(atom) = rng.choice(atoms_of(&mut command)) {
                if let Operand::Int(value) | Operand::I64(value) = &mut atom.operand {
                    *value ^= 1;
                } else if let Some(var) = rng.choice(uses) {
                    atom.operand = Operand::Var(var);
                }
            }
        }
    }
    program[id] = command;
}

/// A changed term that still fits wherever the original does.
fn mutant(original: &Program, rng: &mut Rng) -> Option<Program> {
    let typing = infer(original).unwrap();
    let text = print(original, Notation::Let);
    for _ in 0..100 {
        let mut mutant = original.clone();
        mutate(&mut mutant, rng);
        if infer(&mutant).is_ok_and(|own| own.is_as_general_as(&typing)) && print(&mutant, Notation::Let) != text {
            return Some(mutant);
        }
    }
    None
}

fn runs_differ(before: &Program, after: &Program) -> bool {
    let before = Behaviour::of(before, STEPS);
    let after = Behaviour::of(after, STEPS);
    let is_cut = before.end == Err(Stop::StepLimit) || after.end == Err(Stop::StepLimit);
    !is_cut && (before.output != after.output || before.end != after.end)
}

#[test]
fn a_mutant_of_a_generated_term_is_proved_only_if_it_runs_alike() {
    let mut verdicts = Vec::new();
    for seed in seeds(100) {
        let term = generate(seed);
        if term.coercion_type().is_some() {
            continue;
        }
        let Some(mutant) = mutant(&term, &mut Rng::with_seed(seed)) else { continue };
        let verdict = compare(&term, &mutant, options()).unwrap().verdict();
        assert!(verdict != Verdict::Proved || !runs_differ(&term, &mutant), "seed {seed}");
        verdicts.push(verdict);
    }
    assert_has_both_kinds(&verdicts, true);
}

fn assert_has_both_kinds(verdicts: &[Verdict], can_prove: bool) {
    let count = |verdict| verdicts.iter().filter(|&&own| own == verdict).count();
    let proved = count(Verdict::Proved);
    let different = count(Verdict::Different);
    println!("of {}, {proved} are proved and {different} different", verdicts.len());
    assert!(10 * different > verdicts.len());
    assert!(10 * proved > verdicts.len() || !can_prove);
}

/// The statements of an open term. Each is a prefix and a suffix for the rest of the term, and many rebind a name.
///
/// `a` and `b` are `int`s, `i` is an `i64`, `t` is a thunk, `c` and `d` are cells, and `e` takes a return continuation.
/// `g` is the context's function, which is given `c`, `t`, `e` and a return continuation. The cell `p` and the thunk
/// `z` are the term's own, and outlive a call.
const STATEMENTS: [(&str, &str); 24] = [
    ("let a = int.add(a, b) in", ""),
    ("let b = int.sub(b, 1) in", ""),
    ("let b = int.quot(4, a) in", ""),
    ("let i = int.lt(a, b) in", ""),
    ("let i = i64.xor(i, 1i64) in", ""),
    ("let u = print(w, a) in", ""),
    ("let c = cell.new(w, &a) in", ""),
    ("let d = cell.new(w, t) in", ""),
    ("let u = cell.set(w, c, &b) in", ""),
    ("let u = cell.set(w, d, t) in", ""),
    ("let t = cell.get(w, c) in", ""),
    ("let i = cell.same(c, d) in", ""),
    ("let j(a) =", "in force t(j)"),
    ("let j(a) =", "in force z(j)"),
    ("let j(b) =", "in force z(j)"),
    ("let j(a) = let u = print(w, a) in", "in let s = cell.get(w, p) in let u = cell.set(w, p, &1) in force s(j)"),
    ("let j(a) = let u = cell.set(w, p, &b) in", "in let s = cell.get(w, p) in force s(j)"),
    ("let j(b) =", "in g(c, t, e, j)"),
    ("let j(a) =", "in e(j)"),
    ("case i of { 0i64 ->", "| _ -> r(b) }"),
    ("case a of { 1 -> raise b | _ ->", "}"),
    ("let lazy t(r) = (BLOCK) in", ""),
    ("let e(r) = (BLOCK) in", ""),
    ("let m(v: world, r) = (BLOCK) in let h(b, v: world, r) = (BLOCK) in let j(a) =", "in catch m(w, j) with h"),
];

fn block(rng: &mut Rng, length: usize) -> String {
    if length == 0 {
        return rng.choice(["r(a)", "r(b)", "r(0)", "force t(r)", "g(d, t, e, r)"]).unwrap().into();
    }
    let (prefix, suffix) = STATEMENTS[rng.usize(..STATEMENTS.len())];
    let mut prefix = prefix.to_string();
    while prefix.contains("BLOCK") {
        let inner_length = rng.usize(..length.min(3));
        prefix = prefix.replacen("BLOCK", &block(rng, inner_length), 1);
    }
    format!("{prefix} ({}) {suffix}", block(rng, length - 1))
}

fn open_term(rng: &mut Rng) -> Program {
    let length = rng.usize(2..6);
    // The continuation that is never called fixes the types of the parameters.
    let types = "let types() = (let u = cell.set(w, c, &a) in let u = cell.set(w, d, &b) in \
                 let u = cell.set(w, c, t) in let u = cell.set(w, d, t) in let u = print(w, a) in \
                 let j() = r(a) in g(c, t, e, r)) in";
    let body = block(rng, length);
    let state = "let w = world() in let p = cell.new(w, &0) in let lazy z(s) = (let u = print(w, 7) in s(1)) in";
    let function = format!("let f(a, b, i: i64, t, c, d, g, w: world, r) = (let e(s) = s(0) in {types} {body})");
    parse(&format!("{state} {function} in k(f)")).unwrap()
}

/// What a context does when it has control, in `g`, in `r` or in its thunk. `kept…` hold what it was last given.
const MOVES: [(&str, &str); 10] = [
    ("let u = cell.set(w, c1, &N) in", ""),
    ("let t = cell.get(w, kept_c) in let j(c) = (let u = cell.set(w, c, &N) in", ") in force t(j)"),
    (
        "let t = cell.get(w, kept_c) in let j(c) = (let i(x) = (let u = print(w, x) in",
        ") in let t = cell.get(w, c) in force t(i)) in force t(j)",
    ),
    ("let t = cell.get(w, c2) in let j(x) = (let u = print(w, x) in", ") in force t(j)"),
    ("let t = cell.get(w, kept_t) in let j(x) = (let u = print(w, x) in", ") in force t(j)"),
    ("let t = cell.get(w, kept_e) in let j(e) = (let i(x) = (let u = print(w, x) in", ") in e(i)) in force t(j)"),
    (
        "let m(v: world, q) = (",
        ") in let h(x, v: world, q) = (let u = print(w, x) in let u = print(w, N) in back(x)) in catch m(w, back) with h",
    ),
    (
        "let t = cell.get(w, kept_s) in let j(s) = (let u = cell.set(w, kept_s, &back) in s(N)) in let unused() = (",
        ") in force t(j)",
    ),
    ("let unused() = (", ") in raise N"),
    ("let u = print(w, N) in", ""),
];

fn moves(rng: &mut Rng, last: &str) -> String {
    let mut text = last.to_string();
    for _ in 0..rng.usize(..4) {
        let (prefix, suffix) = MOVES[rng.usize(..MOVES.len())];
        text = format!("{prefix} {text} {suffix}").replace('N', &rng.i32(0..3).to_string());
    }
    // Each visit uses up some fuel, so that the program ends.
    format!(
        "let t = cell.get(w, fuel) in let go(n) = (case n of {{ 0 -> k() | _ -> let m = int.sub(n, 1) in \
         let u = cell.set(w, fuel, &m) in {text} }}) in force t(go)"
    )
}

/// A context with `TERM` for its hole.
fn context(rng: &mut Rng) -> String {
    let in_thunk = moves(rng, "back(2)");
    let in_function = moves(rng, "back(1)");
    let in_return = moves(rng, "back(0)");
    let numbers = format!("{}, {}, {}i64", rng.i32(0..3), rng.i32(0..3), rng.i32(0..2));
    let thunk = rng.choice(["&1", "thunk"]).unwrap();
    let second_cell = rng.choice(["c1", "c2"]).unwrap();
    format!(
        "let w = world() in let fuel = cell.new(w, &8) in let c1 = cell.new(w, &5) in let c2 = cell.new(w, &6) in
         let quit(x) = k() in let nothing(s) = s(9) in
         let kept_c = cell.new(w, &c1) in let kept_t = cell.new(w, &7) in let kept_e = cell.new(w, &nothing) in
         let kept_s = cell.new(w, &quit) in
         let lazy thunk(back) = (let u = print(w, 100) in let u = cell.set(w, kept_s, &back) in {in_thunk}) in
         let g(c, t, e, back) = (let u = print(w, 200) in let u = cell.set(w, kept_c, &c) in
           let u = cell.set(w, kept_t, t) in let u = cell.set(w, kept_e, &e) in
           let u = cell.set(w, kept_s, &back) in {in_function}) in
         let start(f) = (
           let rec call(v: world, q) = f({numbers}, {thunk}, c1, {second_cell}, g, w, r)
           and r(x) = (let u = print(w, x) in let back(y) = call(w, quit) in {in_return}) in
           let h(x, v: world, q) = (let u = print(w, 300) in r(x)) in
           catch call(w, quit) with h) in
         let k(f) = start(f) in TERM"
    )
}

#[test]
fn a_mutant_of_an_open_term_is_proved_only_if_no_context_tells_it_apart() {
    let mut rng = Rng::with_seed(0);
    let contexts: Vec<String> = (0..40).map(|_| context(&mut rng)).collect();
    let close = |context: &str, term: &Program| parse(&context.replace("TERM", &print(term, Notation::Let))).unwrap();
    let find_context = |before: &Program, after: &Program| {
        contexts.iter().find(|context| runs_differ(&close(context, before), &close(context, after)))
    };

    let mut verdicts = Vec::new();
    let mut told_apart = 0;
    for seed in seeds(100) {
        let rng = &mut Rng::with_seed(seed);
        let term = open_term(rng);
        check_runnable(&close(&contexts[seed as usize % contexts.len()], &term)).unwrap();
        let Some(mutant) = mutant(&term, rng) else { continue };

        let verdict = compare(&term, &mutant, options()).unwrap().verdict();
        if let Some(context) = find_context(&term, &mutant) {
            let texts = [print(&term, Notation::Let), print(&mutant, Notation::Let)];
            assert_ne!(verdict, Verdict::Proved, "seed {seed}:\n{}\n{context}", texts.join("\n"));
            told_apart += 1;
        }
        verdicts.push(verdict);
    }
    assert_has_both_kinds(&verdicts, *HAS_SOLVER);
    println!("the contexts tell {told_apart} apart");
    assert!(10 * told_apart > verdicts.len(), "the contexts are too weak to check anything");
}
