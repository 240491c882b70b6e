//! Damas-Milner inference with classes, checked in both directions so that signatures reach GADT matches and
//! polymorphic arguments. It reads and writes only the [`Database`](super::core::Database).
//!
//! Each of these parts owns its state, and uses only those above it.
//!
//! | part | its state | its job |
//! |---|---|---|
//! | [`Trace`] | the explanations | records inference for `kontra explain` |
//! | [`Context`] | the givens and equalities in scope | unifies under them, and words a mismatch |
//! | [`ClassEnv`] | the instances of each class | finds the instance that fits a constraint |
//! | `KindChecker` | the kinds of type variables | infers and checks kinds |
//! | `TypeScope` | the type variables in scope | translates written types |
//! | [`Solver`] | the constraints that are wanted | solves, defaults or quantifies them |
//! | `gadt::Search` | the types that have been tried for some functions | proposes the next |
//! | `BodyChecker` | one top-level check | checks terms, and tries proposals |
//! | `TopLevelChecker` | the points to go back to | checks a module's bindings, and widens or revises their types |

mod assumptions;
mod body;
mod classes;
mod context;
mod coverage;
mod declarations;
mod deriving;
mod gadt;
mod instances;
mod kinds;
mod roles;
mod sat;
mod schemes;
mod solver;
mod top_level;
mod trace;
mod wording;
mod written;

pub(super) use body::check_global;
pub(super) use classes::ClassEnv;
pub(super) use context::Context;
pub(super) use declarations::{check_cycles, declare_defaults, declare_types};
pub(super) use deriving::{DerivedHead, clause_head, coerced_method, grow_context, standalone_head};
pub(super) use instances::{check_instance_head, instance_head, superclasses};
pub(super) use kinds::infer_kinds;
pub(super) use schemes::{check_main, scheme_of};
pub(super) use solver::Solver;
pub(super) use top_level::{TopLevel, check_top_level};
pub(super) use trace::Trace;
