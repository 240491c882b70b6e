//! Negation-type inference over Kontra's IR: algorithm W of the CPS thesis, on union-find with levels.

mod bind;
mod infer;
mod show;
mod store;
mod typing;

pub use typing::{Typing, derive, infer};
