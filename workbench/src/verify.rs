//! Checks that passes preserve typing, and perhaps behaviour.

use crate::excerpt::show_in_listing;
use crate::{Behaviour, generate, reduce};
use kontra_cps::{Notation, Program, check_closed, print};
use kontra_opt::Pass;
use kontra_typeck::{Typing, infer};
use std::fmt;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The steps that a generated term may take. The terms are built to end well within this.
pub const GENERATED_TERM_STEPS: u64 = 200_000;

/// A pass may add steps, but not without bound. If its input ran to the end, its output gets this many times the limit.
const STEP_ALLOWANCE: u64 = 10;

/// What a pass did wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// Its output is not well scoped, or not well typed.
    IllTyped,
    /// A free variable's type became less general.
    LessGeneral,
    /// Its output does something else.
    Behaviour,
    /// It panicked.
    Panic,
}

/// A pass that went wrong. As text, it shows the offending command inside the printed IR.
#[derive(Clone, Debug)]
pub struct Failure {
    pass: String,
    fault: Fault,
    /// The rest of a sentence that starts with the pass's name.
    detail: String,
}

impl Failure {
    fn new(pass: &dyn Pass, fault: Fault, detail: String) -> Self {
        Self { pass: pass.name().into(), fault, detail }
    }

    /// The pass's name.
    pub fn pass(&self) -> &str {
        &self.pass
    }

    /// What it did wrong.
    pub fn fault(&self) -> Fault {
        self.fault
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the pass `{}` {}", self.pass, self.detail)
    }
}

impl std::error::Error for Failure {}

/// A generated term on which some passes fail, made as small as it can be.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Counterexample {
    /// The seed of the term that it was reduced from.
    pub seed: u64,
    /// The reduced term.
    pub program: Program,
    /// What goes wrong on it.
    pub failure: Failure,
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let term = print(&self.program, Notation::Let);
        write!(f, "on this term, reduced from seed {}:\n\n{term}\n{}", self.seed, self.failure)
    }
}

impl std::error::Error for Counterexample {}

/// Runs passes, and checks each one's output.
#[derive(Clone, Copy, Debug, Default)]
pub struct Verifier {
    /// The interpreter's limit, if behaviour is compared.
    steps: Option<u64>,
}

impl Verifier {
    /// One that checks typing only.
    pub fn new() -> Self {
        Self::default()
    }

    /// Also compares behaviour in the interpreter, for programs that can run, up to so many steps.
    pub fn running(self, steps: u64) -> Self {
        Self { steps: Some(steps) }
    }

    /// Runs one pass on a well-typed program.
    pub fn step(self, program: &Program, pass: &dyn Pass) -> Result<Program, Failure> {
        let mut output = program.clone();
        if catch_unwind(AssertUnwindSafe(|| pass.run(&mut output))).is_err() {
            return Err(Failure::new(pass, Fault::Panic, "panicked".into()));
        }

        let input_typing = match infer(program) {
            Ok(typing) => typing,
            Err(error) => {
                return Err(Failure::new(pass, Fault::IllTyped, format!("was given IR that is ill typed: {error}")));
            }
        };
        check_typing(pass, program, &input_typing, &output)?;

        if let Some(steps) = self.steps
            && check_closed(program).is_ok()
            && input_typing.check_runnable().is_ok()
        {
            check_behaviour(pass, program, &output, steps)?;
        }

        output.tidy();
        Ok(output)
    }

    /// Runs passes in order, up to the first that fails.
    pub fn run(self, program: &Program, passes: &[&dyn Pass]) -> Result<Program, Failure> {
        let mut program = program.clone();
        for &pass in passes {
            program = self.step(&program, pass)?;
        }
        Ok(program)
    }

    /// Tries passes on the terms generated from some seeds, for typing and behaviour.
    pub fn test(passes: &[&dyn Pass], seeds: Range<u64>) -> Result<(), Box<Counterexample>> {
        let verifier = Self::new().running(GENERATED_TERM_STEPS);
        for seed in seeds {
            let term = generate(seed);
            let Err(first) = verifier.run(&term, passes) else { continue };

            // The kind of fault is held fixed, so that reduction does not drift to another bug.
            let fails_alike = |term: &Program| verifier.run(term, passes).is_err_and(|own| own.fault == first.fault);
            let program = reduce(&term, fails_alike);
            let failure = verifier.run(&program, passes).err().unwrap_or(first);
            return Err(Box::new(Counterexample { seed, program, failure }));
        }
        Ok(())
    }
}

/// Checks that a pass's output is well typed, and fits every context that its input did.
fn check_typing(pass: &dyn Pass, input: &Program, input_typing: &Typing, output: &Program) -> Result<(), Failure> {
    let output_typing = match infer(output) {
        Ok(typing) => typing,
        Err(error) => {
            let detail = format!("leaves IR that is ill typed: {}", show_in_listing(output, error));
            return Err(Failure::new(pass, Fault::IllTyped, detail));
        }
    };
    if !output_typing.is_as_general_as(input_typing) {
        let before = show_free_variables(input, input_typing);
        let after = show_free_variables(output, &output_typing);
        let detail = format!("narrows the types of the free variables\n  before: {before}\n  after:  {after}");
        return Err(Failure::new(pass, Fault::LessGeneral, detail));
    }
    Ok(())
}

fn show_free_variables(program: &Program, typing: &Typing) -> String {
    let mut entries = Vec::new();
    for (var, ty) in typing.free_variables() {
        entries.push(format!("{} : {ty}", program.name(var)));
    }
    entries.join(", ")
}

/// Checks that a pass's output does what its input does, as far as the interpreter follows them.
fn check_behaviour(pass: &dyn Pass, input: &Program, output: &Program, steps: u64) -> Result<(), Failure> {
    let before = Behaviour::of(input, steps);
    let output_steps = if before.is_complete() { steps.saturating_mul(STEP_ALLOWANCE) } else { steps };
    let after = Behaviour::of(output, output_steps);
    if !before.allows(&after) {
        let detail = format!("changes what the program does\n  before: it {before}\n  after:  it {after}");
        return Err(Failure::new(pass, Fault::Behaviour, detail));
    }
    Ok(())
}
