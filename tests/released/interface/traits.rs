//! The traits that each type implements, the automatic ones included.

use cranelift_entity::EntityRef;
use cranelift_entity::packed_option::ReservedValue;
use kontra::ir::{
    Arm, Atom, BigId, Binding, BytesId, CType, Command, CommandId, Constructor, ConstructorId, Data, DataId,
    Diagnostic, Effect, Field, Foreign, ForeignId, Host, IBig, Notation, Operand, Pattern, Primitive, Program,
    Representation, Scalar, Span, Stop, Type, Value, Var, interpret, parse,
};
use kontra::opt::{Behaviour, BuiltIn, Counterexample, Failure, Fault, Level, Pass, Verifier, apply};
use kontra::{Error, Typing};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{Index, IndexMut};
use std::panic::{RefUnwindSafe, UnwindSafe};

/// `implements!([bounds]: types)` compiles only if each of the types meets the bounds.
macro_rules! implements {
    ([$($bounds:tt)*]: $($ty:ty),+ $(,)?) => {
        const _: () = {
            const fn check<T: ?Sized + $($bounds)*>() {}
            $(check::<$ty>();)+
        };
    };
}

/// The traits that the compiler implements by itself, and that a new private field could take away.
trait Automatic: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}
impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Automatic for T {}

// Indices.
implements!([Automatic + Copy + Debug + Display + Eq + Hash + EntityRef + ReservedValue]:
    Var, CommandId, BigId, BytesId, DataId, ConstructorId, ForeignId);
implements!([Ord]: Var, CommandId);

// Terms and declarations.
implements!([Automatic + Copy + Debug + Eq + Hash]: Atom, Operand, Primitive, Representation, Span);
implements!([Automatic + Clone + Debug + Eq + Hash]: Arm, Binding, Command, Pattern, Type, Value);
implements!([Automatic + Clone + Debug + Eq]: Constructor, Data, Field, Foreign);
implements!([Automatic + Copy + Debug + Eq]: CType, Effect, Notation);
implements!([Automatic + Clone + Debug + Display + Ord + Hash + From<i64> + std::str::FromStr]: IBig);
implements!([Default]: Notation, Span);
implements!([From<Var> + From<Operand>]: Atom);
implements!([From<Type>]: Field);

// Programs.
implements!([Automatic + Clone + Debug + Default]: Program);
implements!([Index<CommandId, Output = Command> + IndexMut<CommandId>]: Program);
implements!([Index<BigId, Output = IBig> + Index<BytesId, Output = [u8]>]: Program);
implements!([Index<DataId, Output = Data> + Index<ConstructorId, Output = Constructor>]: Program);
implements!([Index<ForeignId, Output = Foreign>]: Program);
implements!([Automatic]: Typing<'static>);

// Errors.
implements!([Automatic + std::error::Error + 'static]: Counterexample, Diagnostic, Error, Failure, Stop);
implements!([Clone]: Counterexample, Failure);
implements!([Clone + Eq]: Diagnostic, Stop);

// The interpreter, the optimiser and the workbench.
implements!([Unpin + Copy + Debug + PartialEq]: Scalar<'static>);
implements!([Automatic + Clone + Debug + Display + Eq]: Behaviour);
implements!([Automatic + Copy + Debug + Pass]: BuiltIn);
implements!([Automatic + Copy + Debug + Eq]: Fault);
implements!([Automatic + Copy + Debug + Default + Ord]: Level);
implements!([Automatic + Copy + Debug + Default]: Verifier);
implements!([Pass]: (&str, fn(&mut Program)));
implements!([Sync]: dyn Pass);

/// A host with only the methods that are required.
struct Lines(Vec<String>);

impl Host for Lines {
    fn print(&mut self, line: &str) {
        self.0.push(line.into());
    }

    fn call(&mut self, function: &Foreign, arguments: &[Scalar]) -> Result<Scalar<'static>, String> {
        Err(format!("{} with {arguments:?}", function.symbol))
    }
}

/// A host that also has the optional method.
struct WithArguments(Lines, Vec<Vec<u8>>);

impl Host for WithArguments {
    fn print(&mut self, line: &str) {
        self.0.print(line);
    }

    fn call(&mut self, function: &Foreign, arguments: &[Scalar]) -> Result<Scalar<'static>, String> {
        self.0.call(function, arguments)
    }

    fn arguments(&self) -> &[Vec<u8>] {
        &self.1
    }
}

#[test]
fn a_user_can_implement_host() {
    let program = parse("let w = world() in let n = argument.count(w) in let x = i64.to_int(n) in k(x)").unwrap();
    let mut host = Lines(Vec::new());
    assert_eq!(interpret(&program, &mut host, None), Ok(()));
    let mut host = WithArguments(host, vec![b"name".into()]);
    assert_eq!(interpret(&program, &mut host, None), Ok(()));
    assert_eq!(host.0.0, ["0", "1"]);
}

struct Clear;

impl Pass for Clear {
    fn name(&self) -> &str {
        "clear"
    }

    fn run(&self, program: &mut Program) {
        *program = Program::new();
    }
}

#[test]
fn a_user_can_implement_pass() {
    let mut program = parse("let f() = k() in f()").unwrap();
    let name = String::from("check");
    let closure = (name.as_str(), |program: &mut Program| assert_eq!(program.size(), 1));
    apply(&mut program, &[&Clear, &closure]);
    assert_eq!(closure.name(), "check");
}

#[test]
fn defaults_and_orders_are_the_same() {
    assert_eq!(Level::default(), Level::O2);
    assert!(Level::O0 < Level::O1 && Level::O1 < Level::O2);
    assert_eq!(Notation::default(), Notation::Let);
    assert_eq!(Span::default().range(), 0..0);
}
