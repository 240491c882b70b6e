//! One run of a program in the interpreter, with what it cost.

use super::recorder::exit_status;
use super::{Behaviour, Inputs, Recorder};
use kontra_cps::analysis::Brackets;
use kontra_cps::support::unknown_variant;
use kontra_cps::{Binding, Command, Primitive, Profile, Program, Stop, Value};

/// The primitives that make an object. Arithmetic on a large `int` does too, but is counted only as a step.
const ALLOCATING_PRIMITIVES: [Primitive; 6] = [
    Primitive::CellNew,
    Primitive::ArrayNew,
    Primitive::ArrayClone,
    Primitive::BytesNew,
    Primitive::BytesClone,
    Primitive::IntDecimal,
];

/// The work that the interpreter did. It does not depend on the machine, so small changes in it can be seen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost {
    /// The commands that ran.
    pub steps: u64,
    /// The objects that were made: functions, thunks, constructors with fields, cells, arrays and bytes.
    pub allocations: u64,
}

impl Cost {
    pub(crate) fn add(&mut self, other: Cost) {
        self.steps += other.steps;
        self.allocations += other.allocations;
    }
}

/// What a program did in the interpreter.
#[derive(Clone, Debug)]
pub struct Run {
    /// What it printed, and how it ended.
    pub behaviour: Behaviour,
    /// The work that it took.
    pub cost: Cost,
}

impl Run {
    /// Interprets a program for at most so many steps. Its brackets tell which continuations need no object.
    pub(crate) fn of(program: &Program, brackets: Option<&Brackets>, inputs: &Inputs, steps: u64) -> Self {
        let mut recorder = Recorder::given(inputs);
        let profile = Profile::of(program, &mut recorder, steps);

        let mut cost = Cost::default();
        for (id, visits) in profile.visits() {
            let command = &program[id];
            // A no-op is not in the program's text, so counting it would make the cost depend on the last pass.
            if matches!(command, Command::LetRec(members, _) if members.is_empty()) {
                continue;
            }
            let objects = command.bindings().iter().filter(|binding| allocates(program, brackets, binding)).count();
            cost.add(Cost { steps: visits, allocations: visits * objects as u64 });
        }
        Self { behaviour: Behaviour { output: recorder.into_output(), end: profile.end }, cost }
    }

    /// The status with which native code should exit, unless the run was cut short.
    pub fn exit_status(&self) -> Option<u8> {
        match &self.behaviour.end {
            Ok(()) => Some(0),
            Err(Stop::StepLimit) => None,
            // The system keeps only the low byte.
            Err(Stop::Foreign(reason)) => exit_status(reason).map(|status| status as u8),
            Err(_) => Some(1),
        }
    }

    /// Why the run was cut short, if it was.
    pub fn interruption(&self) -> Option<&Stop> {
        if self.behaviour.is_complete() { None } else { self.behaviour.end.as_ref().err() }
    }

    /// Whether this is a fair run for a term that was reduced from one that made the run `original`. It must not lose
    /// its ending, nor gain an index out of range, after which any behaviour would be right.
    pub(crate) fn can_stand_for(&self, original: &Run) -> bool {
        let is_out_of_range = |run: &Run| run.behaviour.end == Err(Stop::OutOfRange);
        let loses_ending = original.behaviour.is_complete() && !self.behaviour.is_complete();
        let leaves_range = is_out_of_range(self) && !is_out_of_range(original);
        !loses_ending && !leaves_range
    }
}

fn allocates(program: &Program, brackets: Option<&Brackets>, binding: &Binding) -> bool {
    match &binding.value {
        Value::Continuation(..) => !brackets.is_some_and(|brackets| brackets.is_local(binding.var)),
        Value::Thunk(..) => true,
        Value::Construct(constructor, fields) => !fields.is_empty() && !program.is_newtype(*constructor),
        Value::Primitive(primitive, _) => ALLOCATING_PRIMITIVES.contains(&primitive.lazy_twin()),
        Value::Foreign(..) => false,
        _ => unknown_variant(&binding.value),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run(text: &str, inputs: &Inputs) -> Run {
        let program = kontra_cps::parse(text).unwrap();
        Run::of(&program, Brackets::of(&program).as_ref(), inputs, 100)
    }

    #[test]
    fn each_call_counts_and_a_return_point_is_no_object() {
        let text = "data B = B(int)
            let f(x, r) = (let b = B(x) in r(x)) in
            let j(y) = f(y, k) in
            f(1, j)";
        assert_eq!(run(text, &Inputs::default()).cost, Cost { steps: 8, allocations: 3 });
    }

    #[test]
    fn a_program_reads_its_input_and_its_arguments() {
        let text = r#"foreign fdopen(world, i32, bytes) -> i64
            foreign getc_unlocked(world, i64) -> i32
            foreign ungetc(world, i32, i64) -> i32
            let w = world() in
            let stream = fdopen(w, 0i64, "r") in
            let first = getc_unlocked(w, stream) in
            let u = ungetc(w, first, stream) in
            let again = getc_unlocked(w, stream) in
            let end = getc_unlocked(w, stream) in
            let count = argument.count(w) in
            let a = i64.mul(again, end) in let b = i64.mul(a, count) in let n = i64.to_int(b) in k(n)"#;
        let inputs = Inputs { stdin: vec![7], arguments: vec!["one".into()] };
        assert_eq!(run(text, &inputs).behaviour.output, b"-14\n");
    }
}
