//! Proposes types for functions over GADTs, by repairing the most general type until it checks.
//!
//! The first proposal says only how many arguments a function takes. Body inference checks it as if it were a signature,
//! and notes in a [`Survey`] the two types that each clause could not make equal. [`repairs`] lists the least changes to
//! the proposal that would make one such pair equal under what its clause knows, which is constraint abduction (Maher,
//! "Herbrand Constraint Abduction"; Stafiniak, "GADTs for Reconstruction of Invariants and Postconditions"). A proposal
//! only ever becomes more special, so recursive calls are polymorphic as in Mycroft's iteration.
//!
//! [`Search`] follows the repairs, and [`Rank`] chooses among the types that check. Nothing here checks a term, so
//! nothing here need be trusted.

mod history;
mod indices;
mod rank;
mod repairs;
mod search;
mod survey;

pub(super) use history::History;
pub(super) use rank::Rank;
pub(super) use search::{Goal, Search, Solution};
pub(super) use survey::{Conflict, Survey};

use crate::haskell::core::Scheme;

/// A scheme for each function of a binding group.
pub(super) type Proposal<'a> = Vec<Scheme<'a>>;
