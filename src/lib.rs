//! A compiler middle-end whose IR is a continuation calculus. A pass is written as if the IR were untyped, and type
//! inference checks its output anyway.
//!
//! ```
//! use kontra::ir::{Notation, parse, print};
//! use kontra::opt::{Level, Verifier};
//!
//! let program = parse("let double(x, r) = let y = int.add(x, x) in r(y) in double(21, k)")?;
//! assert_eq!(kontra::infer(&program)?.show(program.halt()), "¬int");
//! let optimised = Verifier::new().run(&program, &Level::O2.passes())?;
//! assert_eq!(print(&optimised, Notation::Let), "k(42)\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! What this crate exports is stable. The `kontra-…` crates behind it are not.

// The transforms name this crate as a user's code would.
extern crate self as kontra;

#[doc(hidden)]
pub mod driver;
pub mod json;
mod native;
pub mod transforms;

pub use kontra_typeck::{Typing, infer};
pub use native::{Build, Error, executable, object, runtime};

/// The IR: its terms, its builder, its text form and its reference interpreter.
pub mod ir {
    pub use kontra_cps::{
        Arm, Atom, BigId, Binding, BytesId, CType, Catch, Command, CommandId, Constructor, ConstructorId, Data, DataId,
        Diagnostic, Effect, Field, Foreign, ForeignId, Hint, Host, IBig, Notation, Operand, Pattern, Primitive,
        Program, Representation, Scalar, Span, Stop, Type, Value, Var, check_closed, check_scope, interpret, parse,
        print,
    };
}

/// What a pass can ask about a program. Each analysis takes a well-scoped program, and describes it as it was then.
///
/// Inferred types come from [`infer`] and [`Typing::scheme`]. The edits are methods of [`Program`](ir::Program).
pub mod analysis {
    pub use kontra_cps::analysis::{
        Brackets, Continuation, FreeVariables, Occurrences, check_bracketed, check_pure, strongly_connected_components,
    };
    pub use kontra_typeck::{Scheme, TypeVariable};

    /// The examples in the manual are tests.
    #[cfg(doctest)]
    #[doc = include_str!("../docs/analyses.md")]
    struct Manual;
}

/// The optimiser, and the tools that test a pass.
pub mod opt {
    pub use kontra_opt::{BuiltIn, Level, Pass, Translation, apply};
    pub use kontra_workbench::{Behaviour, Corpus, Counterexample, Failure, Fault, Verifier, generate, reduce};
    pub use kontra_workbench::{CompareOptions, Comparison, Verdict, compare};
    pub use kontra_workbench::{Cost, Culprit, PassReport, Report, Tester, bisect};
}
