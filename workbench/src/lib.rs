//! The tools that test a pass. The `kontra` crate exports what is stable.
//!
//! `verify` runs a pass and checks its output, by inference and by comparing the `behaviour` of the two programs.
//! `generate` makes terms to try a pass on, and `reduce` shrinks a term on which it fails.

#![warn(clippy::wildcard_enum_match_arm)]

mod behaviour;
mod corpus;
mod excerpt;
mod generate;
mod reduce;
mod verify;

pub use behaviour::Behaviour;
pub use corpus::Corpus;
pub use generate::generate;
pub use reduce::reduce;
pub use verify::{Counterexample, Failure, Fault, GENERATED_TERM_STEPS, Verifier};
