//! Kontra's front ends: λ-terms and Haskell. This crate serves `kontra`, and has no stable interface of its own.

mod explanation;
pub mod haskell;
pub mod lambda;
mod sources;
mod unify;

pub use explanation::Explanation;
pub use sources::{File, Sources};
