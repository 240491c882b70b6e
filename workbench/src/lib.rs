//! The tools that test a pass. The `kontra` crate exports what is stable.
//!
//! `verify` runs a pass and checks its output, by inference and by comparing the `behaviour` of the two programs.
//! `generate` makes terms to try a pass on, and `reduce` shrinks a term on which it fails.

#![warn(clippy::wildcard_enum_match_arm)]

mod behaviour;
mod excerpt;
#[allow(
    clippy::enum_glob_use,
    clippy::needless_for_each,
    clippy::wildcard_enum_match_arm,
    clippy::wildcard_imports,
    reason = "the generator writes text from types of its own, and matches on none of the IR's enums"
)]
mod generate;
mod reduce;
mod verify;

pub use behaviour::Behaviour;
pub use generate::generate;
pub use reduce::reduce;
pub use verify::{Counterexample, Failure, Fault, GENERATED_TERM_STEPS, Verifier};
