//! The classic transforms, which change types: lambda lifting, closure conversion and defunctionalisation.
//!
//! Each is a [`Pass`](kontra::opt::Pass) that is written against the public API alone, as a model for passes of your
//! own. It reads inferred types, declares data that is made from them, and says how it translates types, so that a
//! [`Verifier`](kontra::opt::Verifier) can check it.
//!
//! ```
//! use kontra::opt::Verifier;
//! use kontra::transforms::ClosureConvert;
//!
//! let program = kontra::ir::parse("let id(x, r) = r(x) in k(id)")?;
//! let converted = Verifier::new().step(&program, &ClosureConvert::new())?;
//! assert_eq!(kontra::infer(&converted)?.show(converted.halt()), "¬(Closure2 a (Closure1 a))");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A program that one of them does not cover is refused by `try_run`, and is left as it is by `run`.

mod boxes;
mod closure_convert;
mod closures;
mod defunctionalise;
mod edits;
mod lambda_lift;
mod schemes;

/// The example in the manual is a test.
#[cfg(doctest)]
#[doc = include_str!("../../docs/transforms.md")]
struct Manual;

pub use closure_convert::ClosureConvert;
pub use defunctionalise::Defunctionalise;
pub use lambda_lift::LambdaLift;
