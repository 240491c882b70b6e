//! Every variant, built and matched, and every public field.

use kontra::Error;
use kontra::ir::{
    Arm, Atom, BigId, Binding, BytesId, CType, Command, CommandId, Constructor, ConstructorId, Data, DataId,
    Diagnostic, Effect, Field, Foreign, ForeignId, Notation, Operand, Pattern, Primitive, Program, Representation,
    Scalar, Span, Stop, Type, Value, Var,
};
use kontra::opt::{Behaviour, Counterexample, Failure, Fault, Level};
use std::cell::Cell;

/// Compiles only if the enum has these variants with fields of these types. Each is matched and then built again.
macro_rules! variants {
    ($name:ident $(<$lifetime:lifetime>)? { $($variant:ident $(($($field:ident: $ty:ty),+))?),+ $(,)? }) => {
        const _: fn($name $(<$lifetime>)?) -> Option<$name $(<$lifetime>)?> = |value| match value {
            $($name::$variant $(($($field),+))? => {
                $($(let $field: $ty = $field;)+)?
                Some($name::$variant $(($($field),+))?)
            })+
            _ => None,
        };
    };
}

/// Compiles only if the struct has these fields of these types, which can be matched, moved out and assigned.
macro_rules! fields {
    ($name:ident { $($field:ident: $ty:ty),+ $(,)? }) => {
        const _: fn($name, &mut $name) = |source, target| {
            let $name { $($field),+, .. } = source;
            $(
                let place: &mut $ty = &mut target.$field;
                *place = $field;
            )+
        };
    };
}

variants!(Representation { Word, I64, F64, World, Proof });
variants!(Operand {
    Var(var: Var),
    Int(value: i64),
    Big(big: BigId),
    I64(value: i64),
    F64(bits: u64),
    Constructor(constructor: ConstructorId),
    Bytes(bytes: BytesId),
    Refl,
});
variants!(Command {
    Jump(target: Var, arguments: Vec<Atom>),
    Let(binding: Binding, body: CommandId),
    LetRec(bindings: Vec<Binding>, body: CommandId),
    Case(scrutinee: Atom, arms: Vec<Arm>),
    Force(thunk: Atom, continuation: Var),
    Raise(exception: Atom),
    Catch(variables: [Var; 4]),
});
variants!(Value {
    Continuation(parameters: Vec<Var>, body: CommandId),
    Thunk(result: Var, body: CommandId),
    Construct(constructor: ConstructorId, fields: Vec<Atom>),
    Primitive(primitive: Primitive, arguments: Vec<Atom>),
    Foreign(function: ForeignId, arguments: Vec<Atom>),
});
variants!(Pattern {
    Constructor(constructor: ConstructorId, fields: Vec<Var>),
    Int(value: i64),
    I64(value: i64),
    Default,
});
variants!(Type {
    Var(number: u32),
    Int,
    I64,
    F64,
    World,
    Not(parameters: Vec<Type>),
    Lazy(value: Box<Type>),
    Data(data: DataId),
    Apply(function: Box<Type>, argument: Box<Type>),
    Bytes,
    Cell,
    Array,
    Arrow,
    Equal(left: Box<Type>, right: Box<Type>),
    Hole(number: u32),
});
variants!(CType { I8, I16, U8, U16, U32, Bytes, I32, I64, F32, F64, World, Void });
variants!(Effect { Cheap, Pure, Divides, Reads, Writes });
variants!(Notation { Let, Thielecke });
variants!(Scalar<'static> { I64(value: i64), F64(value: f64), Bytes(contents: &'static [Cell<u8>]) });
variants!(Stop { DivisionByZero, NoArm, Loop, Uncaught, OutOfRange, StepLimit, IllTyped, Foreign(reason: String) });
variants!(Level { O0, O1, O2 });
variants!(Fault { IllTyped, LessGeneral, Behaviour, Panic });
variants!(Error { Program(error: Diagnostic), Output(reason: String) });

fields!(Atom { operand: Operand, ready: bool });
fields!(Binding { var: Var, value: Value });
fields!(Arm { pattern: Pattern, body: CommandId });
fields!(Data { name: String, parameters: u32, constructors: Vec<ConstructorId>, is_newtype: bool });
fields!(Constructor { name: String, data: DataId, tag: u32, existentials: u32, fields: Vec<Field> });
fields!(Field { quantified: u32, ty: Type });
fields!(Foreign { name: String, symbol: String, parameters: Vec<CType>, result: CType });
fields!(Diagnostic { message: String, span: Span, labels: Vec<(Span, String)>, notes: Vec<String> });
fields!(Behaviour { output: Vec<u8>, end: Result<(), Stop> });
fields!(Counterexample { seed: u64, program: Program, failure: Failure });

/// The types do not tell the variables of a `catch` apart, so their order is checked by running.
#[test]
fn the_variables_of_a_catch_keep_their_order() {
    let program = kontra::ir::parse("catch body(token, continuation) with handler").unwrap();
    let Command::Catch(variables) = program[program.root()] else { panic!("it is no `catch`") };
    assert_eq!(variables.map(|var| program.name(var)), ["body", "token", "continuation", "handler"]);
}
