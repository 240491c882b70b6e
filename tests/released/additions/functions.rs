//! Every function and inherent method that was added.

use kontra::analysis::{
    Brackets, Continuation, FreeVariables, Occurrences, Scheme, TypeVariable, check_bracketed, check_pure,
    strongly_connected_components,
};
use kontra::ir::{
    Arm, Atom, Binding, Catch, Command, CommandId, ConstructorId, DataId, Diagnostic, Field, Hint, Program,
    Representation, Span, Type, Value, Var,
};
use kontra::json::{from_json, to_json};
use kontra::opt::{
    BuiltIn, CompareOptions, Comparison, Corpus, Cost, Counterexample, Culprit, Failure, Level, Pass, PassReport,
    Report, Tester, Translation, Verdict, bisect, compare,
};
use kontra::transforms::{ClosureConvert, Defunctionalise, LambdaLift};
use kontra::{Build, Error, Typing, runtime};
use std::ffi::OsString;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

const _: &[Hint] = Hint::ALL;
const _: fn(&BuiltIn, &mut Program) -> Result<Translation, Diagnostic> = Pass::try_run;

const _: fn(&Program) -> Option<Brackets> = Brackets::of;
const _: fn(&Brackets, Var) -> bool = Brackets::is_local;
const _: fn(&Brackets) -> bool = Brackets::is_pure;

const _: fn(&Program) -> Result<(), Diagnostic> = check_bracketed;
const _: fn(&Program) -> Result<(), Diagnostic> = check_pure;
const _: fn(&[Vec<usize>]) -> Vec<Vec<usize>> = strongly_connected_components;

const _: fn(&Program) -> FreeVariables = FreeVariables::of;
const _: fn(&FreeVariables, Var) -> &[Var] = FreeVariables::captured_by;

const _: fn(&Program) -> Occurrences = Occurrences::of;
const _: fn(&Occurrences, Var) -> u32 = Occurrences::uses;
const _: fn(&Occurrences, Var) -> &[CommandId] = Occurrences::calls;
const _: fn(&Occurrences, Var) -> bool = Occurrences::escapes;
const _: fn(&Occurrences, Var) -> Option<CommandId> = Occurrences::binder;
const _: for<'p> fn(&Occurrences, &'p Program, Var) -> Option<&'p Value> = Occurrences::definition;
const _: for<'p> fn(&Occurrences, &'p Program, Var) -> Option<&'p Value> = Occurrences::unfolding;
const _: for<'p> fn(&Occurrences, &'p Program, Var) -> Option<Continuation<'p>> = Occurrences::continuation;
const _: for<'p> fn(&Occurrences, &'p mut Program, Var) -> Option<&'p mut Binding> = Occurrences::binding_mut;

const _: fn(&Type) -> Vec<&Type> = Type::parts;

const _: fn(&mut Program, CommandId, Command) -> CommandId = Program::add_near;
const _: fn(&mut Program, CommandId, CommandId) = Program::move_command;
const _: fn(&mut Program, CommandId, Vec<Binding>) -> CommandId = Program::bind_group_before;
const _: fn(&mut Program, CommandId) -> Vec<Binding> = Program::unbind;
const _: fn(&mut Program, CommandId, Binding) = Program::join_group;
const _: fn(&mut Program, &[Var], CommandId, &[Atom]) -> CommandId = Program::instantiate;
const _: fn(&mut Program, &str) -> DataId = Program::declare_coercion;
const _: fn(&Program) -> Option<DataId> = Program::coercion_type;
const _: fn(&mut Program, ConstructorId, Vec<Field>) = Program::set_fields;
const _: fn(&Program, Atom) -> Representation = Program::representation_of;
const _: fn(&Program, Var) -> Option<Hint> = Program::hint;
const _: fn(&mut Program, Var, Option<Hint>) = Program::set_hint;
const _: fn(&mut Program, CommandId, Span) = Program::set_span;

const _: fn(Hint) -> &'static str = Hint::name;

const _: fn(CommandId) -> Command = Command::no_op;
const _: fn() -> Command = Command::unreachable;
const _: fn(&Command) -> bool = Command::is_unreachable;
const _: fn(&Command) -> Option<Catch> = Command::as_catch;
const _: fn(&Command) -> &[Arm] = Command::arms;
const _: fn(&mut Command) -> &mut [Arm] = Command::arms_mut;
const _: fn(&Command) -> Option<Var> = Command::target;
const _: fn(&Command) -> &[Atom] = Command::arguments;
const _: fn(&Command, Var) -> u32 = Command::count_uses;

const _: fn(&Program, CommandId, usize) -> usize = Program::size_up_to;

const _: fn() -> Translation = Translation::identity;
const _: fn(&mut Translation, &mut Program, Var, &Type) -> Type = Translation::translate;

const _: fn(&Program) -> String = to_json;
const _: fn(&str) -> Result<Program, Diagnostic> = from_json;
const _: fn() -> Result<Vec<u8>, Error> = runtime;

const _: fn(Level) -> Build = Build::new;
const _: fn(Build, bool) -> Build = Build::line_tables;
const _: fn(&Build, &Program) -> Result<Vec<u8>, Error> = Build::object;

const _: fn() -> ClosureConvert = ClosureConvert::new;

const _: fn() -> Defunctionalise = Defunctionalise::new;

const _: fn() -> LambdaLift = LambdaLift::new;

const _: fn(TypeVariable) -> bool = TypeVariable::is_rigid;
const _: fn(TypeVariable) -> bool = TypeVariable::may_be_lazy;

const _: fn(&Scheme) -> &Type = Scheme::ty;
const _: fn(&Scheme) -> &[TypeVariable] = Scheme::variables;
const _: fn(&Scheme) -> &[TypeVariable] = Scheme::shared;
const _: fn(&Scheme) -> &[TypeVariable] = Scheme::quantified;

const _: fn() -> CompareOptions = CompareOptions::new;
const _: fn(CompareOptions) -> CompareOptions = CompareOptions::without_solver;
const _: fn(CompareOptions, Duration) -> CompareOptions = CompareOptions::time_limit;

const _: fn(&Comparison) -> Verdict = Comparison::verdict;

const _: fn(&Program, &Program, CompareOptions) -> Result<Comparison, Diagnostic> = compare;

const _: fn() -> Corpus = Corpus::new;
const _: fn(&mut Corpus, Program) -> Result<(), Diagnostic> = Corpus::add;
const _: fn(&Corpus, u64) -> Program = Corpus::term;

const _: fn(&PassReport) -> &str = PassReport::name;
const _: fn(&PassReport) -> u64 = PassReport::tried;
const _: fn(&PassReport) -> u64 = PassReport::refused;
const _: fn(&PassReport) -> u64 = PassReport::fired;
const _: fn(&PassReport) -> u64 = PassReport::cut_short;
const _: fn(&PassReport) -> Cost = PassReport::before;
const _: fn(&PassReport) -> Cost = PassReport::after;

const _: fn(&Report) -> u64 = Report::terms;
const _: fn(&Report) -> &[PassReport] = Report::passes;
const _: fn(&Report) -> Vec<String> = Report::warnings;

const _: fn(&Failure) -> Option<&Diagnostic> = Failure::refusal;

/// What has a lifetime of its own, or takes or gives an `impl Trait`, is called from a function with its signature.
#[expect(dead_code, reason = "these functions have only to compile")]
mod generic {
    use super::*;

    fn arguments(occurrences: &Occurrences, program: &Program, var: Var, index: usize) -> impl Iterator<Item = Atom> {
        Occurrences::arguments(occurrences, program, var, index)
    }

    fn continuations<'p>(occurrences: &Occurrences, program: &'p Program) -> impl Iterator<Item = Continuation<'p>> {
        Occurrences::continuations(occurrences, program)
    }

    fn map_parts(ty: &Type, replace: impl FnMut(&Type) -> Type) -> Type {
        Type::map_parts(ty, replace)
    }

    fn translation(translate: impl FnMut(&mut Program, Var, &Type) -> Type + 'static) -> Translation {
        Translation::new(translate)
    }

    fn source(build: Build, name: impl Into<String>, text: impl Into<String>, start: usize) -> Build {
        Build::source(build, name, text, start)
    }

    fn link_file(build: Build, path: impl Into<PathBuf>) -> Build {
        Build::link_file(build, path)
    }

    fn link_library(build: Build, name: impl Into<OsString>) -> Build {
        Build::link_library(build, name)
    }

    fn library_folder(build: Build, path: impl Into<PathBuf>) -> Build {
        Build::library_folder(build, path)
    }

    fn executable(build: &Build, program: &Program, path: impl AsRef<Path>) -> Result<(), Error> {
        Build::executable(build, program, path)
    }

    fn scheme(typing: &Typing, var: Var) -> Result<Scheme, Diagnostic> {
        Typing::scheme(typing, var)
    }

    fn partial_arrow(typing: &Typing) -> Option<Span> {
        Typing::partial_arrow(typing)
    }

    fn find_first_fault(
        program: &Program,
        passes: &[&dyn Pass],
        is_good: impl FnMut(&Program) -> bool,
    ) -> Result<Option<Culprit>, Failure> {
        bisect(program, passes, is_good)
    }

    fn test<'a>(
        passes: &[&'a dyn Pass],
        terms: impl Fn(u64) -> Program + 'a,
        options: CompareOptions,
        seeds: Range<u64>,
    ) -> Result<Report, Box<Counterexample>> {
        let tester: Tester<'a> =
            Tester::new(passes).terms(terms).step_limit(1_u64).max_growth(1_f64).comparing(options);
        Tester::run(&tester, seeds)
    }
}

#[test]
fn each_pass_keeps_its_name() {
    for name in ["float", "handlers", "forward", "promote", "speculate"] {
        assert_eq!(BuiltIn::named(name).map(Pass::name), Some(name));
    }
}
