//! The tools that test a pass. The `kontra` crate exports what is stable.

mod behaviour;
mod generate;
mod reduce;
mod verify;

pub use behaviour::Behaviour;
pub use generate::generate;
pub use reduce::reduce;
pub use verify::{Counterexample, Failure, Fault, Verifier};
