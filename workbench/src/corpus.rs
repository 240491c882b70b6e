//! Makes terms by changing programs that the user supplies, which have shapes that no generator thought of.

use crate::behaviour::Recorder;
use crate::generate::boundary::{boundary_double, boundary_i64, boundary_int};
use fastrand::Rng;
use kontra_cps::{
    Atom, Binding, Command, CommandId, Diagnostic, Effect, Operand, Primitive, Profile, Program, Stop, Value,
};
use kontra_opt::{Level, apply};
use kontra_typeck::{check_runnable, infer};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// How long a program is run to see which of its commands matter.
const MAX_STEPS: u64 = 200_000;
/// How many changes are tried on a program. Inference or the run refuses about half.
const ATTEMPTS: u32 = 6;

/// Well-typed programs to derive terms from.
#[derive(Clone, Debug, Default)]
pub struct Corpus {
    programs: Vec<Program>,
}

impl Corpus {
    /// One with no programs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a program, if it is well typed.
    pub fn add(&mut self, program: Program) -> Result<(), Diagnostic> {
        infer(&program)?;
        self.programs.push(program);
        Ok(())
    }

    /// The term for a seed. The first seeds give the programs as they are. Later ones give a program that has been
    /// taken part of the way through the optimiser, and changed in a few places. An empty corpus gives
    /// [generated](crate::generate) terms.
    pub fn term(&self, seed: u64) -> Program {
        let Some(index) = seed.checked_rem(self.programs.len() as u64) else { return crate::generate(seed) };
        let original = &self.programs[index as usize];
        if seed == index {
            return original.clone();
        }

        let mut rng = Rng::with_seed(seed);
        let mut term = partly_optimised(original, &mut rng);
        let mut run = Run::of(&term);
        for _ in 0..ATTEMPTS {
            let mut mutant = term.clone();
            let id = run.commands[rng.usize(..run.commands.len())];
            if !mutate_near(&mut mutant, id, &mut rng) || infer(&mutant).is_err() {
                continue;
            }
            let mutant_run = Run::of(&mutant);
            if mutant_run.is_as_safe_as(&run) {
                term = mutant;
                run = mutant_run;
            }
        }
        term
    }
}

/// A program after some first part of the pipeline, unless that breaks it.
fn partly_optimised(original: &Program, rng: &mut Rng) -> Program {
    let passes = Level::O2.passes();
    let count = if rng.u8(..4) == 0 { 0 } else { rng.usize(..=passes.len()) };
    let mut program = original.clone();
    let ends = catch_unwind(AssertUnwindSafe(|| apply(&mut program, &passes[..count]))).is_ok();
    if ends && infer(&program).is_ok() { program } else { original.clone() }
}

/// What a program does when it is run. One that cannot run counts as reaching all its commands, and ending.
struct Run {
    /// The commands that it reaches. There is at least one.
    commands: Vec<CommandId>,
    end: Result<(), Stop>,
    raises: u64,
}

impl Run {
    fn of(program: &Program) -> Self {
        if check_runnable(program).is_err() {
            return Self { commands: program.commands(), end: Ok(()), raises: 0 };
        }
        let profile = Profile::of(program, &mut Recorder::new(), MAX_STEPS);
        let raises = profile.visits().filter(|&(id, _)| matches!(program[id], Command::Raise(_)));
        let raises = raises.map(|(_, count)| count).sum();
        Self { commands: profile.visits().map(|(id, _)| id).collect(), end: profile.end, raises }
    }

    /// A new failure might be imprecise, or break what docs/ir.md trusts. A right pass could then change the outcome.
    fn is_as_safe_as(&self, original: &Run) -> bool {
        self.end == original.end && self.raises <= original.raises
    }
}

/// Changes the first command from `id` on that a change of some kind suits, and tells whether there was one.
fn mutate_near(program: &mut Program, id: CommandId, rng: &mut Rng) -> bool {
    const MUTATIONS: [fn(&mut Program, CommandId, &mut Rng) -> bool; 7] =
        [change_literal, change_literal, change_primitive, swap_operands, swap_arms, make_recursive, delay_argument];
    let mutation = MUTATIONS[rng.usize(..MUTATIONS.len())];
    let nearby: Vec<_> = program.descendants(id).take(50).collect();
    nearby.into_iter().any(|id| mutation(program, id, rng))
}

/// The arguments of a jump, or the operands of a `let` that has no effect.
fn operands(command: &mut Command) -> &mut [Atom] {
    if let Command::Jump(_, arguments) = command {
        return arguments;
    }
    let Command::Let(binding, _) = command else { return &mut [] };
    let has_effect = matches!(binding.value, Value::Primitive(primitive, _) if has_effect(primitive));
    if has_effect || matches!(binding.value, Value::Foreign(..)) { &mut [] } else { binding.value.atoms_mut() }
}

fn has_effect(primitive: Primitive) -> bool {
    matches!(primitive.effect(), Effect::Reads | Effect::Writes)
}

fn change_literal(program: &mut Program, id: CommandId, rng: &mut Rng) -> bool {
    let is_number = |atom: &Atom| matches!(atom.operand, Operand::Int(_) | Operand::I64(_) | Operand::F64(_));
    let Some(index) = operands(&mut program[id]).iter().position(is_number) else { return false };
    let old = operands(&mut program[id])[index].operand;
    let new = if matches!(old, Operand::Int(_)) {
        program.integer(boundary_int(rng))
    } else if matches!(old, Operand::I64(_)) {
        Operand::I64(boundary_i64(rng))
    } else {
        Operand::F64(boundary_double(rng).to_bits())
    };
    operands(&mut program[id])[index].operand = new;
    true
}

fn change_primitive(program: &mut Program, id: CommandId, rng: &mut Rng) -> bool {
    let Command::Let(Binding { value: Value::Primitive(primitive, _), .. }, _) = &mut program[id] else { return false };
    // Some would let a number grow out of memory in a loop.
    let is_tame = |other: Primitive| !has_effect(other) && !matches!(other, Primitive::IntMul | Primitive::IntShl);
    let is_alike =
        |other: Primitive| other.parameters() == primitive.parameters() && other.result() == primitive.result();
    let others: Vec<_> = Primitive::ALL.iter().copied().filter(|&other| is_tame(other) && is_alike(other)).collect();
    if has_effect(*primitive) {
        return false;
    }
    let Some(other) = rng.choice(others) else { return false };
    std::mem::replace(primitive, other) != other
}

fn swap_operands(program: &mut Program, id: CommandId, rng: &mut Rng) -> bool {
    let operands = operands(&mut program[id]);
    if operands.len() < 2 {
        return false;
    }
    let first = rng.usize(..operands.len() - 1);
    operands.swap(first, first + 1);
    true
}

fn swap_arms(program: &mut Program, id: CommandId, _: &mut Rng) -> bool {
    let [first, second, ..] = program[id].arms_mut() else { return false };
    if !first.pattern.fields().is_empty() || !second.pattern.fields().is_empty() {
        return false;
    }
    std::mem::swap(&mut first.body, &mut second.body);
    true
}

/// Makes one recursive group of a definition and the next.
fn make_recursive(program: &mut Program, id: CommandId, _: &mut Rng) -> bool {
    let Some((outer, next)) = program[id].group() else { return false };
    let Some((inner, body)) = program[next].group() else { return false };
    let members = [outer, inner].concat();
    if members.iter().any(|member| member.value.code().is_none()) {
        return false;
    }
    program[id] = Command::LetRec(members, body);
    true
}

/// Passes a thunk in place of `&a`.
fn delay_argument(program: &mut Program, id: CommandId, _: &mut Rng) -> bool {
    let Some(index) = operands(&mut program[id]).iter().position(|atom| atom.ready) else { return false };
    let thunk = program.var("t");
    let result = program.var("r");
    let ready = std::mem::replace(&mut operands(&mut program[id])[index], thunk.into());
    let body = program.add_near(id, Command::Jump(result, vec![ready.operand.into()]));
    program.bind_before(id, Binding::new(thunk, Value::Thunk(result, body)));
    true
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Behaviour;
    use kontra_cps::{Notation, parse, print};
    use std::collections::HashSet;

    #[test]
    fn mutants_differ_but_stay_well_typed_and_do_not_fail() {
        let text = "let w = world() in let count = argument.count(w) in
            let rec sum(n: i64, total, r) = case n of {
            | 0i64 -> force total(r)
            | _ -> let m = i64.sub(n, 1i64) in let j(t) = (let more = int.quot(t, 2) in sum(m, &more, r)) in force total(j) }
            in sum(count, &100, k)";
        let program = parse(text).unwrap();
        let mut corpus = Corpus::new();
        corpus.add(program.clone()).unwrap();
        assert_eq!(print(&corpus.term(0), Notation::Let), print(&program, Notation::Let));

        let mut outputs = HashSet::new();
        for seed in 1..60 {
            let term = corpus.term(seed);
            check_runnable(&term).unwrap();
            let behaviour = Behaviour::of(&term, MAX_STEPS);
            assert_eq!(behaviour.end, Ok(()));
            outputs.insert(behaviour.output);
        }
        assert!(outputs.len() > 8, "{outputs:?}");
    }

    #[test]
    fn an_ill_typed_program_is_refused() {
        assert!(Corpus::new().add(parse("let f(x) = x(x) in f(f)").unwrap()).is_err());
    }
}
