//! What closure conversion and defunctionalisation have in common: each continuation becomes a value of a data type,
//! which holds the variables that it captures. An [`Encoding`] says how that value is built and called.
//!
//! A captured variable stays as polymorphic as it was, because its field has its inferred scheme. Inside a recursive
//! group that needs polymorphic recursion, so the closures there are given signatures.

mod natives;
mod pins;
mod types;

pub(super) use types::{ClosureType, Family, Shape};

use super::boxes::{box_thunks, translate_declarations};
use super::edits::{bind_all_before, definitions_first, namesake, rename};
use super::schemes::{is_polymorphic, signature};
use kontra::analysis::{FreeVariables, Scheme};
use kontra::ir::{Atom, Binding, Command, CommandId, Diagnostic, Program, Span, Type, Value, Var};
use kontra::opt::Translation;
use kontra::{Typing, infer};
use natives::Natives;
use std::collections::HashMap;
use types::{Returns, TypeTranslator, representations};

/// A way to hold continuations as data.
pub(super) trait Encoding {
    /// What the names of the data types start with.
    const STEM: &'static str;

    /// Whether the code of a closure is checked with all its type variables rigid. Then it cannot share one with `k` or
    /// with the type of exceptions, which belong to the whole program.
    const HAS_RIGID_CODE: bool;

    /// Keeps a function's code, and gives the bindings that build its closure. The last of them binds its variable.
    fn define(&mut self, program: &mut Program, function: Function) -> Vec<Binding>;

    /// Puts a call of a closure in place of the command `id`.
    fn call(&mut self, program: &mut Program, id: CommandId, family: &Family, closure: Var, arguments: Vec<Atom>);

    /// Puts all the code at the start of the program.
    fn finish(self, program: &mut Program);
}

/// A continuation that is to become a closure. All that is inside it has been converted.
pub(super) struct Function {
    pub(super) var: Var,
    pub(super) scheme: Scheme,
    /// The translation of the scheme's type.
    pub(super) ty: ClosureType,
    pub(super) captures: Vec<Capture>,
    pub(super) parameters: Vec<Var>,
    pub(super) body: CommandId,
}

/// A variable that a function takes from outside.
pub(super) struct Capture {
    pub(super) outer: Var,
    /// What the body now calls it. Nothing binds this yet.
    pub(super) inner: Var,
    pub(super) scheme: Scheme,
    /// The translation of the scheme's type.
    pub(super) ty: Type,
}

/// Converts a program, or leaves it as it is and says why it cannot.
pub(super) fn convert<E: Encoding>(program: &mut Program, encoding: E) -> Result<Translation, Diagnostic> {
    if program.coercion_type().is_some() {
        let fault = Diagnostic::new(Span::default(), "this pass cannot translate a program with a coercion type");
        return Err(fault.note("the parameters of a closure's type may be nominal, unlike those of a function's"));
    }
    let mut output = program.clone();
    let mut boxes = box_thunks(&mut output)?;
    let natives = Natives::separate(&mut output)?;

    // Types are read from a copy, which has the same variables and is not rewritten.
    let mut typed = output.clone();
    if natives.returns() == Returns::Kept {
        pins::pin_returns(&mut typed, &natives)?;
    }
    if E::HAS_RIGID_CODE {
        pins::pin_exceptions(&mut typed)?;
    }

    let mut types = TypeTranslator::new(E::STEM, natives.returns());
    translate_declarations(&mut output, |program, ty| types.value(program, ty));
    let mut converter = Converter {
        typing: &infer(&typed)?,
        free: FreeVariables::of(&output),
        natives: &natives,
        types: &mut types,
        encoding,
    };
    for id in definitions_first(&output, output.root()) {
        converter.command(&mut output, id)?;
    }
    converter.encoding.finish(&mut output);
    *program = output;

    Ok(Translation::new(move |program, var, ty| {
        let boxed = boxes.translate(program, ty);
        translate(&mut types, &natives, program, var, &boxed)
    }))
}

/// The type that a variable has after conversion.
fn translate(types: &mut TypeTranslator, natives: &Natives, program: &mut Program, var: Var, ty: &Type) -> Type {
    if natives.contains(var) { types.native(program, ty) } else { types.value(program, ty) }
}

struct Converter<'a, E> {
    typing: &'a Typing<'a>,
    free: FreeVariables,
    natives: &'a Natives,
    types: &'a mut TypeTranslator,
    encoding: E,
}

impl<E: Encoding> Converter<'_, E> {
    fn command(&mut self, program: &mut Program, id: CommandId) -> Result<(), Diagnostic> {
        match program[id].clone() {
            Command::Jump(target, arguments) if !self.natives.contains(target) => {
                let shape = self.shape_of_call(program, &arguments)?;
                let family = self.types.family(program, shape);
                self.encoding.call(program, id, &family, target, arguments);
            }
            Command::Let(binding, body) => {
                let mut bindings = self.binding(program, binding)?;
                let last = bindings.pop().expect("a binding becomes at least one");
                program[id] = Command::Let(last, body);
                bind_all_before(program, id, bindings);
            }
            Command::LetRec(members, body) => {
                self.sign(program, &members)?;
                let mut bindings = Vec::new();
                for member in members {
                    bindings.extend(self.binding(program, member)?);
                }
                program[id] = Command::LetRec(bindings, body);
            }
            _ => {}
        }
        Ok(())
    }

    fn shape_of_call(&self, program: &Program, arguments: &[Atom]) -> Result<Shape, Diagnostic> {
        let mut parameters: Vec<_> = arguments.iter().map(|&argument| program.representation_of(argument)).collect();
        if self.natives.returns() == Returns::Converted {
            return Ok(Shape { parameters, results: None });
        }
        parameters.pop();
        let local = arguments.last().and_then(|last| last.var()).expect("a call passes a local last");
        let scheme = self.typing.scheme(local)?;
        let Type::Not(results) = scheme.ty() else { unreachable!("the type of each local has been pinned") };
        Ok(Shape { parameters, results: Some(representations(results)) })
    }

    fn is_converted(&self, binding: &Binding) -> bool {
        matches!(binding.value, Value::Continuation(..)) && !self.natives.contains(binding.var)
    }

    /// Translates the signatures of a group. If any member is polymorphic, each closure gets one too, so that no cycle
    /// through an environment makes that member monomorphic.
    fn sign(&mut self, program: &mut Program, members: &[Binding]) -> Result<(), Diagnostic> {
        let schemes: Vec<Scheme> =
            members.iter().map(|member| self.typing.scheme(member.var)).collect::<Result<_, _>>()?;
        let has_polymorphism = schemes.iter().any(is_polymorphic);
        for (member, scheme) in members.iter().zip(&schemes) {
            if program.signature(member.var).is_some() || (has_polymorphism && self.is_converted(member)) {
                let ty = translate(self.types, self.natives, program, member.var, scheme.ty());
                program.set_signature(member.var, Some(signature(scheme, &ty)));
            }
        }
        Ok(())
    }

    fn binding(&mut self, program: &mut Program, binding: Binding) -> Result<Vec<Binding>, Diagnostic> {
        if !self.is_converted(&binding) {
            return Ok(vec![binding]);
        }
        let Binding { var, value: Value::Continuation(parameters, body), .. } = binding else {
            unreachable!("only a continuation is converted")
        };
        let scheme = self.typing.scheme(var)?;
        let Type::Not(parameter_types) = scheme.ty() else { unreachable!("a continuation's type is a negation") };
        let ty = self.types.closure(program, parameter_types);
        let captures = self.captures(program, var, body)?;
        let bindings = self.encoding.define(program, Function { var, scheme, ty, captures, parameters, body });
        program.set_hint(var, None);
        Ok(bindings)
    }

    /// Finds what a function captures, and gives its body new names for those variables.
    fn captures(&mut self, program: &mut Program, function: Var, body: CommandId) -> Result<Vec<Capture>, Diagnostic> {
        let mut captured = self.free.captured_by(function).to_vec();
        if program.descendants(body).any(|id| program[id].count_uses(function) > 0) {
            captured.push(function);
        }

        let mut captures = Vec::new();
        let mut renaming = HashMap::new();
        for outer in captured {
            // `k` is in scope everywhere, but rigid code can use it only if its type has no variables.
            let scheme = self.typing.scheme(outer)?;
            if outer == program.halt() && (!E::HAS_RIGID_CODE || scheme.variables().is_empty()) {
                continue;
            }
            let inner = namesake(program, outer);
            let ty = translate(self.types, self.natives, program, outer, scheme.ty());
            renaming.insert(outer, inner);
            captures.push(Capture { outer, inner, scheme, ty });
        }
        rename(program, body, &renaming);
        Ok(captures)
    }
}
