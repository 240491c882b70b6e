//! Instantiates a scheme with the types that are written after `@` (Eisenberg, Weirich and Ahmed, "Visible Type
//! Application").

use super::BodyChecker;
use crate::haskell::core::{Checked, EvidenceId, Scheme, Tables, TypeArgument, TypeDefinition, TypeId, TypeTable};
use crate::haskell::infer::kinds::check_argument_kind;
use crate::unify::{Node, Ty};
use kontra_cps::Span;

/// The type arguments that no variable has taken yet.
#[derive(Default)]
pub(super) struct TypeArguments<'a>(&'a [TypeArgument<'a>]);

impl<'a> TypeArguments<'a> {
    pub(super) fn new(arguments: &'a [TypeArgument<'a>]) -> Self {
        Self(arguments)
    }

    pub(super) fn peek(&self) -> Option<TypeArgument<'a>> {
        self.0.first().copied()
    }

    /// Drops the arguments for the kind variables that the head of a class or a data type names. Its members take those
    /// first, though their schemes do not have them.
    pub(super) fn skip_kinds_of(&mut self, tables: &Tables, parent: TypeId) {
        // The library writes its heads for their kinds alone, and its members take what GHC's do.
        if self.0.is_empty() || tables.is_library_type(parent) {
            return;
        }
        let parameters = match tables[parent].definition {
            TypeDefinition::Class(class) => class.parameters,
            // A constructor in the syntax of GADTs binds its own variables.
            TypeDefinition::Data(data) if data.constructors.iter().all(|own| own.result.is_none()) => data.parameters,
            _ => return,
        };
        let mut names = Vec::new();
        for kind in parameters.iter().filter_map(|parameter| parameter.kind) {
            kind.free_variables(&mut names);
        }
        names.retain(|&name| parameters.iter().all(|parameter| parameter.name.text != name));
        self.0 = self.0.get(names.len()..).unwrap_or_default();
    }

    /// Takes the next argument, unless it is meant for a variable of another name.
    fn take_for(&mut self, name: &str) -> Option<TypeArgument<'a>> {
        let next = self.peek()?;
        if next.variable.is_some_and(|meant| meant != name) {
            return None;
        }
        self.0 = &self.0[1..];
        Some(next)
    }
}

impl<'a> BodyChecker<'_, 'a> {
    /// The rule Inst, where the first variables of the scheme take type arguments in place of unknowns.
    pub(super) fn instantiate_with(
        &mut self,
        scheme: Scheme<'a>,
        arguments: &mut TypeArguments<'a>,
        span: Span,
    ) -> Checked<(&'a [EvidenceId], Ty)> {
        if arguments.peek().is_none() {
            return Ok(self.instantiate(scheme, span));
        }
        let mut substitution = self.cx.types.unknowns_for(scheme.variables);
        for (variable, instance) in &mut substitution {
            let argument = arguments.take_for(self.cx.types.name(*variable));
            let Some(written) = argument.map(|argument| argument.ty) else { continue };
            let module = self.cx.module();
            let arity = arity_in(self.cx.types, *variable, scheme.ty);
            check_argument_kind(&mut self.cx, module, written, arity)?;
            *instance = self.type_scope.translate_partial(&mut self.cx, written)?;
        }
        self.cx.types.note_instantiation(&substitution);
        let context = self.cx.types.substitute_all(scheme.context, &substitution);
        let ty = self.cx.types.substitute(scheme.ty, &substitution);
        Ok((self.want(&context, span), ty))
    }
}

/// How many arguments a variable takes, if it heads a parameter or a result in a type. A scheme does not record the
/// kinds of its variables, so this is all that is known of them.
fn arity_in(types: &TypeTable, variable: Ty, ty: Ty) -> Option<usize> {
    let mut worklist = vec![ty];
    while let Some(ty) = worklist.pop() {
        if let Some((parameter, result)) = types.as_function(ty) {
            worklist.extend([parameter, result]);
            continue;
        }
        let mut head = ty;
        let mut arity = 0;
        while let (_, Node::App(function, _)) = types.find(head) {
            head = function;
            arity += 1;
        }
        if types.same(head, variable) {
            return Some(arity);
        }
    }
    None
}
