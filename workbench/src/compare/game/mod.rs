//! Runs two terms side by side against a context that is not known.
//!
//! A *play* is a sequence of *turns*. The context opens a turn by starting the terms, or by using something that they
//! have handed to it. Each term then runs until it passes control back, and the two replies must match: the same
//! effects, the same jump, equal numbers and data, and equal contents in the memory that the context can reach.
//! Continuations and thunks cannot be compared at once, so they are *exposed*, for a later turn to try.
//!
//! This is normal-form bisimulation (Støvring and Lassen, "A Complete, Co-Inductive Syntactic Theory of Sequential
//! Control and State"). It tries each exposed pair once, on unknown arguments and unknown memory. That covers every
//! number and order of calls, provided that no call leaves a trace that a later one could find. `machine` and `memory`
//! raise a doubt wherever one might.

mod context;
mod datum;
mod machine;
mod memory;
mod play;
mod primitives;
mod relate;
mod types;

pub(super) use context::{Context, Fate, Manners, View};
pub(super) use datum::{BlockKind, Datum, Holds, UnknownId, Value};
pub(super) use play::{Game, Lead, Opening, Play, Port, Reply, Turn};
pub(super) use relate::{Exposure, Shape};
pub(super) use types::{Form, element_type, field_types};
