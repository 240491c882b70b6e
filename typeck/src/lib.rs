//! Negation-type inference over Kontra's IR: algorithm W of the CPS thesis, on union-find with levels.

mod infer;
mod show;
mod store;

pub use infer::{Typing, infer};
pub use show::show_type;
