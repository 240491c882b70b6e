//! Uses every public item of `kontra` 0.1.0. Never edit these files.
//!
//! Most of the checking is the compiler's: a function is assigned to a pointer of its exact type, a field to a
//! reference of its exact type, and a trait is named in a bound. What is generic is called from a function with its
//! released signature.

mod functions;
pub mod primitives;
mod traits;
mod types;
