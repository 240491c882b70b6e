//! The tools that test a pass. The `kontra` crate exports what is stable.
//!
//! `verify` runs a pass and checks its output, by inference and by comparing the `behaviour` of the two programs.
//! `generate` makes terms to try a pass on, and `reduce` shrinks a term on which it fails. `tester` joins the three,
//! and reports what was tested. `bisect` finds the pass in a pipeline that breaks a program.
//! `compare` proves that one term can stand for another, or finds a context in which it cannot.
//! `steps` evaluates a term by rewriting it, for a reader to follow.

#![warn(clippy::wildcard_enum_match_arm)]

mod behaviour;
mod bisect;
mod compare;
mod corpus;
mod excerpt;
mod generate;
mod panics;
mod reduce;
mod steps;
mod tester;
mod verify;

pub use behaviour::{Behaviour, Cost, Inputs, PROGRAM_NAME, Run, first_difference, show_output};
pub use bisect::{Culprit, bisect};
pub use compare::{CompareOptions, Comparison, Verdict, compare};
pub use corpus::Corpus;
pub use generate::generate;
pub use panics::{Panic, catch_panic};
pub use reduce::reduce;
pub use steps::{End, Rewrite, Stepper};
pub use tester::{Counterexample, GENERATED_TERM_STEPS, PassReport, Report, Tally, Tester};
pub use verify::{
    Checked, Checker, Failure, Fault, Outcome, Reduced, Remark, Running, Step, Symptom, Verifier, unfit_output,
};
pub use verify::{is_same_term, run_pass};
