//! Every function and inherent method.

#![expect(clippy::type_complexity, reason = "each signature is spelled out as it was released")]

use kontra::ir::{
    Arm, Atom, BigId, Binding, BytesId, CType, Command, CommandId, ConstructorId, Data, DataId, Diagnostic, Effect,
    Field, Foreign, ForeignId, Host, IBig, Notation, Operand, Pattern, Primitive, Program, Representation, Span, Stop,
    Type, Value, Var, check_closed, check_scope, interpret, parse, print,
};
use kontra::opt::{Behaviour, BuiltIn, Counterexample, Failure, Fault, Level, Pass, Verifier, apply, generate, reduce};
use kontra::{Error, Typing, executable, infer, object};
use std::ops::Range;
use std::path::Path;

// The root of the crate.
const _: fn(&Program) -> Result<Typing<'_>, Diagnostic> = infer;
const _: fn(&Program, Level) -> Result<Vec<u8>, Error> = object;

// A typing has a lifetime of its own, which a pointer to its method cannot leave open.
const _: fn(&Typing) -> Vec<(Var, String)> = |typing| Typing::free_variables(typing);
const _: fn(&Typing, Var) -> String = |typing, var| Typing::show(typing, var);
const _: fn(&Typing, Var, &Type) -> bool = |typing, var, ty| Typing::covers(typing, var, ty);
const _: fn(&Typing, &Typing) -> bool = |typing, before| Typing::is_as_general_as(typing, before);
const _: fn(&Typing) -> Result<(), Diagnostic> = |typing| Typing::check_runnable(typing);

// The functions of `ir`.
const _: fn(&str) -> Result<Program, Diagnostic> = parse;
const _: fn(&Program, Notation) -> String = print;
const _: fn(&Program) -> Result<Vec<Var>, Diagnostic> = check_scope;
const _: fn(&Program) -> Result<(), Diagnostic> = check_closed;
const _: fn(&Program, &mut dyn Host, Option<u64>) -> Result<(), Stop> = interpret;

/// The methods that every kind of index has.
macro_rules! indices {
    ($($index:ident),+) => {$(
        const _: fn(u32) -> $index = $index::from_u32;
        const _: fn($index) -> u32 = $index::as_u32;
        const _: fn(u32) -> $index = $index::from_bits;
        const _: fn($index) -> u32 = $index::as_bits;
    )+};
}

indices!(Var, CommandId, BigId, BytesId, DataId, ConstructorId, ForeignId);

// Terms.
const _: fn(Atom) -> Option<Var> = Atom::var;
const _: fn(Var, Value) -> Binding = Binding::new;
const _: fn(Pattern, CommandId) -> Arm = Arm::new;
const _: fn(&Value) -> &[Atom] = Value::atoms;
const _: fn(&mut Value) -> &mut [Atom] = Value::atoms_mut;
const _: fn(&Value) -> Option<(&[Var], CommandId)> = Value::code;
const _: fn(&Pattern) -> &[Var] = Pattern::fields;
const _: fn(&Command) -> Option<(&[Binding], CommandId)> = Command::group;
const _: fn(&Command) -> &[Binding] = Command::bindings;
const _: fn(&mut Command) -> &mut [Binding] = Command::bindings_mut;

// Primitives.
const _: fn(&str) -> Option<Primitive> = Primitive::named;
const _: fn(Primitive) -> &'static str = Primitive::name;
const _: fn(Primitive) -> Effect = Primitive::effect;
const _: fn(Primitive) -> &'static [Type] = Primitive::parameters;
const _: fn(Primitive) -> &'static Type = Primitive::result;
const _: fn(Primitive, &mut Program, &[Atom]) -> Option<Operand> = Primitive::fold;

// Types and declarations.
const _: fn(Type, Type) -> Type = Type::apply;
const _: fn(Type) -> Type = Type::lazy;
const _: fn(Type, Type) -> Type = Type::equal;
const _: fn(&Type, &[Type]) -> Type = Type::substitute;
const _: fn(&Type) -> u32 = Type::variable_count;
const _: fn(&Type) -> Representation = Type::representation;
const _: fn(u32, Type) -> Field = Field::polymorphic;
const _: fn(&Foreign) -> bool = Foreign::has_effect;
const _: fn(CType) -> Type = CType::ir_type;

// Places.
const _: fn(Range<usize>) -> Span = Span::new;
const _: fn(Span) -> Range<usize> = Span::range;
const _: fn(Span, Span) -> Span = Span::to;

// Programs.
const _: fn() -> Program = Program::new;
const _: fn(&Program) -> Var = Program::halt;
const _: fn(&Program) -> CommandId = Program::root;
const _: fn(&mut Program, CommandId) = Program::set_root;
const _: fn(&mut Program, &str, Representation, Span) -> Var = Program::fresh;
const _: fn(&mut Program, &str) -> Var = Program::var;
const _: fn(&mut Program, Var) -> Var = Program::fresh_like;
const _: fn(&Program) -> usize = Program::variable_count;
const _: fn(&mut Program, Command, Span) -> CommandId = Program::add;
const _: fn(&mut Program, &str, u32) -> DataId = Program::declare_data;
const _: fn(&mut Program, &str, u32) -> DataId = Program::declare_newtype;
const _: fn(&mut Program, DataId, &str, u32, Vec<Field>) -> ConstructorId = Program::declare_constructor;
const _: fn(&mut Program, &str, Vec<CType>, CType) -> ForeignId = Program::declare_foreign;
const _: fn(&Program, ConstructorId) -> &[ConstructorId] = Program::siblings;
const _: fn(&Program, ConstructorId) -> bool = Program::is_newtype;
const _: fn(&Program, Var) -> &str = Program::name;
const _: fn(&Program, Var) -> Representation = Program::representation;
const _: fn(&Program, Var) -> bool = Program::is_poly;
const _: fn(&mut Program, Var, bool) = Program::set_poly;
const _: fn(&Program, Var) -> Option<&Type> = Program::signature;
const _: fn(&mut Program, Var, Option<Type>) = Program::set_signature;
const _: fn(&Program, Var) -> Span = Program::var_span;
const _: fn(&Program, CommandId) -> Span = Program::span;
const _: fn(&mut Program) = Program::compact;
const _: fn(&Program) -> Vec<CommandId> = Program::commands;
const _: fn(&Program) -> usize = Program::size;
const _: fn(&mut Program, CommandId, Var, Atom) = Program::replace;
const _: fn(&mut Program, CommandId) -> Command = Program::take;
const _: fn(&mut Program, CommandId, Binding) -> CommandId = Program::bind_before;
const _: fn(&Program, &Type) -> String = Program::show_type;

// The optimiser.
const _: fn(&mut Program, &[&dyn Pass]) = apply;
const _: fn() -> &'static [BuiltIn] = BuiltIn::all;
const _: fn(&str) -> Option<&'static BuiltIn> = BuiltIn::named;
const _: fn(&BuiltIn) -> &'static str = BuiltIn::summary;
const _: fn(Level) -> Vec<&'static dyn Pass> = Level::passes;

// The workbench.
const _: fn(u64) -> Program = generate;
const _: fn(&Program, u64) -> Behaviour = Behaviour::of;
const _: fn(&Behaviour) -> bool = Behaviour::is_complete;
const _: fn(&Failure) -> &str = Failure::pass;
const _: fn(&Failure) -> Fault = Failure::fault;
const _: fn() -> Verifier = Verifier::new;
const _: fn(Verifier, u64) -> Verifier = Verifier::running;
const _: fn(Verifier, &Program, &dyn Pass) -> Result<Program, Failure> = Verifier::step;
const _: fn(Verifier, &Program, &[&dyn Pass]) -> Result<Program, Failure> = Verifier::run;
const _: fn(&[&dyn Pass], Range<u64>) -> Result<(), Box<Counterexample>> = Verifier::test;

/// What takes or gives an `impl Trait`. Each is called from a function with the released signature, so it must accept
/// all that that does. The iterators must also stay `Send` and `Sync`.
#[expect(dead_code, reason = "these functions have only to compile")]
mod generic {
    use super::*;

    fn write_executable(program: &Program, level: Level, path: impl AsRef<Path>) -> Result<(), Error> {
        executable(program, level, path)
    }

    fn reduce_program(program: &Program, is_interesting: impl FnMut(&Program) -> bool) -> Program {
        reduce(program, is_interesting)
    }

    fn diagnostic(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(span, message)
    }

    fn label(diagnostic: Diagnostic, span: Span, text: impl Into<String>) -> Diagnostic {
        Diagnostic::label(diagnostic, span, text)
    }

    fn note(diagnostic: Diagnostic, text: impl Into<String>) -> Diagnostic {
        Diagnostic::note(diagnostic, text)
    }

    fn ready(value: impl Into<Atom>) -> Atom {
        Atom::ready(value)
    }

    fn substitute_in_atom(atom: Atom, replacement: impl FnOnce(Var) -> Atom) -> Atom {
        Atom::substitute(atom, replacement)
    }

    fn children(command: &Command) -> impl DoubleEndedIterator<Item = CommandId> + Send + Sync {
        Command::children(command)
    }

    fn for_each_use(command: &Command, visit: impl FnMut(Var)) {
        Command::for_each_use(command, visit)
    }

    fn substitute_in_command(command: &mut Command, replacement: impl FnMut(Var) -> Atom) {
        Command::substitute(command, replacement)
    }

    fn integer(program: &mut Program, value: impl Into<IBig>) -> Operand {
        Program::integer(program, value)
    }

    fn bytes(program: &mut Program, contents: impl Into<Vec<u8>>) -> Operand {
        Program::bytes(program, contents)
    }

    fn data(program: &Program) -> impl Iterator<Item = (DataId, &Data)> + Send + Sync {
        Program::data(program)
    }

    fn foreigns(program: &Program) -> impl Iterator<Item = (ForeignId, &Foreign)> + Send + Sync {
        Program::foreigns(program)
    }

    fn descendants(program: &Program, id: CommandId) -> impl Iterator<Item = CommandId> + Send + Sync {
        Program::descendants(program, id)
    }

    fn spine(program: &Program, id: CommandId) -> impl Iterator<Item = CommandId> + Send + Sync {
        Program::spine(program, id)
    }

    fn copy(program: &mut Program, id: CommandId, rename: impl FnMut(Var) -> Atom) -> CommandId {
        Program::copy(program, id, rename)
    }
}

#[test]
fn each_pass_keeps_its_name() {
    let names = "dead-code shrink fold known-case case-of-case inline cse eager simplify split contify dead-parameters \
        dead-fields uncurry specialise sink fuse merge strictness unbox peel";
    for name in names.split_whitespace() {
        assert_eq!(BuiltIn::named(name).map(Pass::name), Some(name));
    }
}
