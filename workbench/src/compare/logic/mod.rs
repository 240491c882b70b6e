//! Symbolic numbers, and the conditions on them that lead down one path.

mod path;
mod sampler;
mod smt;
mod solver;
mod term;

pub(super) use path::{Chooser, Finding, Path, Trail};
pub(super) use sampler::Sampler;
pub(super) use solver::Solver;
pub(super) use term::{Model, Node, Sort, Term, Terms, is_arithmetic};
