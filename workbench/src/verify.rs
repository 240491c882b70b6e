//! Checks that passes preserve typing, and perhaps behaviour.

use crate::{Behaviour, generate, reduce};
use kontra_cps::{Diagnostic, Notation, Program, check_closed, list, print};
use kontra_opt::Pass;
use kontra_typeck::infer;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The steps that a generated term may take. They are built to end well within this.
const STEPS: u64 = 200_000;
const CONTEXT_LINES: usize = 6;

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
    detail: String,
}

impl Failure {
    /// The pass's name.
    pub fn pass(&self) -> &str {
        &self.pass
    }

    /// What it did wrong.
    pub fn fault(&self) -> Fault {
        self.fault
    }
}

impl std::fmt::Display for Failure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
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

impl std::fmt::Display for Counterexample {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "on this term, reduced from seed {}:\n\n{}\n{}",
            self.seed,
            print(&self.program, Notation::Let),
            self.failure
        )
    }
}

impl std::error::Error for Counterexample {}

/// Runs passes, and checks each one's output.
#[derive(Clone, Copy, Debug, Default)]
pub struct Verifier {
    steps: Option<u64>,
}

/// The printed program around the place of a fault in it.
fn excerpt(program: &Program, fault: Diagnostic) -> String {
    let (listing, mut located) = (list(program, Notation::Let), program.clone());
    listing.relocate(&mut located);
    let (fault, text) = (infer(&located).err().unwrap_or(fault), listing.text());
    let (range, mut report, mut start) = (fault.span.range(), format!("leaves IR that is ill typed: {fault}\n"), 0);
    let faulty = text[..range.start].matches('\n').count();
    for (number, line) in text.split_inclusive('\n').enumerate().take(faulty + CONTEXT_LINES) {
        if number + CONTEXT_LINES > faulty {
            report += &format!("{:6} | {line}", number + 1);
        }
        if number == faulty {
            let [before, within] = [start..range.start, range.clone()].map(|bytes| text[bytes].chars().count());
            report += &format!("       | {}{}\n", " ".repeat(before), "^".repeat(within.max(1)));
        }
        start += line.len();
    }
    report + &fault.notes.join("\n")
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
        let fail = |fault, detail: String| Failure { pass: pass.name().into(), fault, detail };
        let mut after = program.clone();
        catch_unwind(AssertUnwindSafe(|| pass.run(&mut after))).map_err(|_| fail(Fault::Panic, "panicked".into()))?;
        let before = infer(program)
            .map_err(|fault| fail(Fault::IllTyped, format!("was given IR that is ill typed: {fault}")))?;
        let typing = infer(&after).map_err(|fault| fail(Fault::IllTyped, excerpt(&after, fault)))?;
        if !typing.is_as_general_as(&before) {
            let [before, after] = [(&before, program), (&typing, &after)].map(|(typing, program)| {
                Vec::from_iter(typing.free_variables().iter().map(|(var, ty)| format!("{} : {ty}", program.name(*var))))
                    .join(", ")
            });
            return Err(fail(
                Fault::LessGeneral,
                format!("narrows the types of the free variables\n  before: {before}\n  after:  {after}"),
            ));
        }
        if let Some(steps) = self.steps.filter(|_| check_closed(program).is_ok() && before.check_runnable().is_ok()) {
            let expected = Behaviour::of(program, steps);
            // A pass may add steps, but not without bound.
            let found = Behaviour::of(&after, if expected.is_complete() { steps.saturating_mul(10) } else { steps });
            if !expected.allows(&found) {
                return Err(fail(
                    Fault::Behaviour,
                    format!("changes what the program does\n  before: it {expected}\n  after:  it {found}"),
                ));
            }
        }
        after.tidy();
        Ok(after)
    }

    /// Runs passes in order, up to the first that fails.
    pub fn run(self, program: &Program, passes: &[&dyn Pass]) -> Result<Program, Failure> {
        passes.iter().try_fold(program.clone(), |program, &pass| self.step(&program, pass))
    }

    /// Tries passes on the terms generated from some seeds, for typing and behaviour.
    pub fn test(passes: &[&dyn Pass], seeds: std::ops::Range<u64>) -> Result<(), Box<Counterexample>> {
        let verifier = Self::new().running(STEPS);
        for seed in seeds {
            let term = generate(seed);
            if let Err(first) = verifier.run(&term, passes) {
                let program = reduce(&term, |smaller| {
                    verifier.run(smaller, passes).is_err_and(|failure| failure.fault == first.fault)
                });
                return Err(Box::new(Counterexample {
                    seed,
                    failure: verifier.run(&program, passes).err().unwrap_or(first),
                    program,
                }));
            }
        }
        Ok(())
    }
}
