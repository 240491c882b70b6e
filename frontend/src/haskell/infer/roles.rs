//! Infers the roles of type constructors, which say how `coerce` may change their arguments (Breitner, Eisenberg,
//! Peyton Jones and Weirich, "Safe Zero-cost Coercions for Haskell").
//!
//! The IR infers roles of its own. These are never laxer, and are stricter where a class or an annotation asks.

use super::context::Context;
use crate::haskell::core::{Checked, TypeDefinition, TypeId};
use crate::haskell::syntax::ast::Role;
use crate::unify::{Node, Spine, Ty};
use kontra_cps::Diagnostic;
use kontra_cps::support::ensure_sufficient_stack;
use rustc_hash::FxHashMap;

/// The role of each parameter of a type constructor.
pub(super) fn roles_of(cx: &mut Context, id: TypeId) -> Vec<Role> {
    let mut inference = RoleInference { cx, roles: FxHashMap::default(), met: Vec::new() };
    inference.current(id);
    loop {
        let mut has_grown = false;
        let mut next = 0;
        while let Some(&other) = inference.met.get(next) {
            has_grown |= inference.raise(other);
            next += 1;
        }
        if !has_grown {
            return inference.current(id);
        }
    }
}

/// Checks that a type's `type role` declaration, if it has one, allows no more than its constructors do.
pub(super) fn check_role_annotation(cx: &mut Context, id: TypeId) -> Checked {
    let Some(annotation) = cx.tables[id].role_annotation else { return Ok(()) };
    let name = annotation.name;
    let inferred = roles_of(cx, id);
    if inferred.len() != annotation.roles.len() {
        let message = format!("`{name}` needs one role for each of its {} parameters", inferred.len());
        return Err(Diagnostic::new(name.span, message));
    }
    for (position, (&stated, needed)) in annotation.roles.iter().zip(inferred).enumerate() {
        if stated.is_some_and(|stated| stated < needed) {
            let message = format!("parameter {} of `{name}` is used in a way that this role forbids", position + 1);
            return Err(Diagnostic::new(name.span, message));
        }
    }
    Ok(())
}

struct RoleInference<'r, 'c, 'a> {
    cx: &'r mut Context<'c, 'a>,
    /// The roles that are needed so far. They only ever rise.
    roles: FxHashMap<TypeId, Vec<Role>>,
    /// The keys of `roles`, in the order in which they were added.
    met: Vec<TypeId>,
}

/// The parameters of one constructor, and their roles so far.
struct Parameters<'p> {
    variables: &'p [Ty],
    roles: &'p mut [Role],
}

impl RoleInference<'_, '_, '_> {
    fn current(&mut self, id: TypeId) -> Vec<Role> {
        if !self.roles.contains_key(&id) {
            let least = self.least(id);
            self.roles.insert(id, least);
            self.met.push(id);
        }
        self.roles[&id].clone()
    }

    /// The roles that a type has whatever its fields are.
    fn least(&mut self, id: TypeId) -> Vec<Role> {
        let (count, role) = match self.cx.tables[id].definition {
            TypeDefinition::Forall(parameters, _) => (parameters.len(), Role::Nominal),
            TypeDefinition::BuiltIn(count) => (count, Role::Representational),
            TypeDefinition::Data(_) => (self.cx.tables.parameter_count(self.cx.types, id), Role::Phantom),
            _ => (self.cx.tables.parameter_count(self.cx.types, id), Role::Nominal),
        };
        let mut roles = vec![role; count];
        if let Some(annotation) = self.cx.tables[id].role_annotation {
            for (role, stated) in roles.iter_mut().zip(annotation.roles) {
                *role = stated.map_or(*role, |stated| stated.max(*role));
            }
        }
        roles
    }

    /// Raises a type's roles to what its definition needs. Tells whether any rose.
    fn raise(&mut self, id: TypeId) -> bool {
        let mut roles = self.current(id);
        for con in self.cx.tables[id].constructors.clone() {
            let typing = self.cx.tables.constructor_typing(self.cx.types, con);
            let mut parameters = Parameters { variables: typing.universals, roles: &mut roles };
            for &(parameter, index) in typing.equalities {
                self.mark_all(&[parameter, index], Role::Nominal, &mut parameters);
            }
            self.mark_all(typing.scheme.context, Role::Nominal, &mut parameters);
            self.mark_all(typing.fields, Role::Representational, &mut parameters);
        }
        self.roles.insert(id, roles.clone()) != Some(roles)
    }

    fn mark_all(&mut self, types: &[Ty], position: Role, parameters: &mut Parameters) {
        for &ty in types {
            self.mark(ty, position, parameters);
        }
    }

    /// Raises the role of each parameter in a type that stands at a position with some role.
    fn mark(&mut self, ty: Ty, position: Role, parameters: &mut Parameters) {
        if position == Role::Phantom || !self.cx.types.take_step() {
            return;
        }
        // The constructor of a `forall` has even `->` as an argument, so only its body shows the roles.
        if position == Role::Representational
            && let Some((_, scheme)) = self.cx.tables.open_forall(self.cx.types, ty, 0)
        {
            self.mark_all(scheme.context, Role::Nominal, parameters);
            return ensure_sufficient_stack(|| self.mark(scheme.ty, position, parameters));
        }
        let Spine { head, arguments } = self.cx.types.spine(ty);
        let mut argument_roles = Vec::new();
        if let Node::Con(id) = head {
            argument_roles = self.current(id);
        } else {
            let variable = self.head_variable(ty);
            if let Some(index) = parameters.variables.iter().position(|&parameter| parameter == variable) {
                parameters.roles[index] = parameters.roles[index].max(position);
            }
        }
        for (index, argument) in arguments.into_iter().enumerate() {
            // A variable may stand for a type that tells its arguments apart.
            let role = argument_roles.get(index).copied().unwrap_or(Role::Nominal);
            let inner = if position == Role::Nominal { position } else { role };
            ensure_sufficient_stack(|| self.mark(argument, inner, parameters));
        }
    }

    fn head_variable(&self, mut ty: Ty) -> Ty {
        loop {
            match self.cx.types.find(ty) {
                (_, Node::App(head, _)) => ty = head,
                (variable, _) => return variable,
            }
        }
    }
}
