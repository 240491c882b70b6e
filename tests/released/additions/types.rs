//! The variants, the public fields and the traits that were added.

use kontra::Build;
use kontra::analysis::{Brackets, Continuation, FreeVariables, Occurrences, Scheme, TypeVariable};
use kontra::ir::{Catch, Command, CommandId, Data, Hint, Primitive, Program, Type, Var};
use kontra::opt::{CompareOptions, Comparison, Corpus, Cost, Culprit, Fault, Pass, PassReport, Report, Verdict};
use kontra::transforms::{ClosureConvert, Defunctionalise, LambdaLift};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

/// Each new primitive, with its name in the text form.
pub const PRIMITIVES: &[(Primitive, &str)] = &[
    (Primitive::CoercionCast, "coercion.cast"),
    (Primitive::StrictCellNew, "!cell.new"),
    (Primitive::StrictCellGet, "!cell.get"),
    (Primitive::StrictCellSet, "!cell.set"),
    (Primitive::StrictCellSame, "!cell.same"),
    (Primitive::StrictArrayNew, "!array.new"),
    (Primitive::StrictArrayGet, "!array.get"),
    (Primitive::StrictArraySet, "!array.set"),
    (Primitive::StrictArrayLength, "!array.length"),
    (Primitive::StrictArrayClone, "!array.clone"),
    (Primitive::StrictArraySame, "!array.same"),
    (Primitive::BytesGetF64, "bytes.getf64"),
    (Primitive::BytesSetF64, "bytes.setf64"),
    (Primitive::BytesGet16, "bytes.get16"),
    (Primitive::BytesSet16, "bytes.set16"),
    (Primitive::BytesGet32, "bytes.get32"),
    (Primitive::BytesSet32, "bytes.set32"),
    (Primitive::LazyEvaluated, "lazy.evaluated"),
];

const _: &[Type] = &[Type::StrictCell, Type::StrictArray];
const _: &[Fault] = &[Fault::Cost, Fault::Refused];
const _: &[Hint] = &[Hint::Inline, Hint::NoInline, Hint::Weak];
const _: &[Verdict] = &[Verdict::Proved, Verdict::Tested, Verdict::Different];

const _: fn(Data) -> bool = |data| data.is_coercion;
const _: fn(Cost) -> [u64; 2] = |cost| [cost.steps, cost.allocations];
const _: fn(Culprit) -> (usize, Program, Program) = |culprit| (culprit.index, culprit.before, culprit.after);
const _: fn(Continuation<'_>) -> (Var, &[Var], CommandId) = |found| (found.var, found.parameters, found.body);
const _: fn([Var; 4]) -> Catch = |[body, token, continuation, handler]| Catch { body, token, continuation, handler };

/// The traits that the compiler implements by itself, and that a new private field could take away.
trait Automatic: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}
impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Automatic for T {}

/// `implements!([bounds]: types)` compiles only if each of the types meets the bounds.
macro_rules! implements {
    ([$($bounds:tt)*]: $($ty:ty),+ $(,)?) => {
        const _: () = {
            const fn check<T: $($bounds)*>() {}
            $(check::<$ty>();)+
        };
    };
}

implements!([Automatic + Clone + Debug]: Brackets, Build, Culprit, FreeVariables, Occurrences, PassReport, Scheme);
implements!([Automatic + Clone + Debug + Display]: Comparison, Report);
implements!([Automatic + Clone + Debug + Default]: Corpus);
implements!([Automatic + Copy + Debug]: Continuation<'static>);
implements!([Automatic + Copy + Debug + Default]: CompareOptions, Cost);
implements!([Automatic + Copy + Debug + Default + Pass]: ClosureConvert, Defunctionalise, LambdaLift);
implements!([Automatic + Copy + Debug + Eq]: Cost, Verdict);
implements!([Automatic + Copy + Debug + Eq + Hash]: Catch, Hint, TypeVariable);
implements!([Ord]: TypeVariable);
implements!([From<[Var; 4]>]: Catch);
implements!([From<Catch>]: Command);

#[test]
fn each_primitive_keeps_its_name() {
    for &(primitive, name) in PRIMITIVES {
        assert_eq!(Primitive::named(name), Some(primitive));
    }
}
