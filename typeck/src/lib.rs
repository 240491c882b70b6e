//! Negation-type inference over Kontra's IR: algorithm W of the CPS thesis, on union-find with levels.
//!
//! `store` holds types, and unifies, generalises and instantiates them. `rules` walks a program and applies the typing
//! rules of docs/ir.md to it. `typing` is the result, and what can be asked of it. `show` gives a type as text,
//! and `scheme` as data.
//!
//! The unifier is not shared with the front ends, because this crate checks their output.

#![warn(clippy::wildcard_enum_match_arm)]

mod dependencies;
mod derivation;
mod interface;
mod rules;
mod scheme;
mod show;
mod store;
mod typing;

pub use interface::{Interface, Narrowing};
pub use scheme::{Scheme, TypeVariable};
pub use typing::{Typing, check, check_runnable, derive, infer, infer_free_variables};
