//! Solves `Coercible`, one [`Axiom`] at a time. Each axiom is an instance that is made when it is first needed, and the
//! IR checks it again as a constructor of its coercion type.

use super::Wanted;
use crate::haskell::core::{Axiom, BASE, Checked, Entity, Instance, InstanceId, Namespace, Scheme, TypeId};
use crate::haskell::infer::context::Context;
use crate::haskell::infer::roles::roles_of;
use crate::haskell::syntax::ast::Role;
use crate::unify::{Node, Ty};
use kontra_cps::{Diagnostic, Span};

/// An instance, at the types of one use.
pub(super) struct Step {
    pub(super) instance: InstanceId,
    pub(super) premises: Vec<Ty>,
    pub(super) conclusion: Ty,
}

/// The first step of a proof of a wanted constraint, if its types are known well enough to choose one.
pub(super) fn first_step(cx: &mut Context, wanted: &Wanted) -> Checked<Option<Step>> {
    let goal = cx.normal_form(wanted.constraint);
    let [left, right] = sides(cx, goal);
    let Some(Choice { axiom, middle }) = choose(cx, wanted, left, right) else { return Ok(None) };

    let instance = instance_for(cx, axiom);
    let (premises, conclusion) = cx.tables[instance].scheme.instantiate(cx.types);
    if !cx.try_unify(conclusion, goal) {
        let mut names = cx.printer().names_for(&[left, right]);
        let mut show = |ty| cx.printer().show_with(ty, &mut names);
        let message = format!("`{}` and `{}` cannot be coerced to each other", show(left), show(right));
        return Err(Diagnostic::new(wanted.span, message).note("an argument whose role is nominal must stay the same"));
    }
    if let Some(middle) = middle {
        let [_, unknown] = sides(cx, premises[0]);
        cx.expect("the type to coerce through", wanted.span, middle, unknown)?;
    }
    Ok(Some(Step { instance, premises, conclusion }))
}

fn sides(cx: &Context, constraint: Ty) -> [Ty; 2] {
    cx.types.arguments(constraint).try_into().expect("`Coercible` has two parameters")
}

struct Choice {
    axiom: Axiom,
    /// The type between the two sides, which only [`Axiom::Transitive`] has.
    middle: Option<Ty>,
}

impl From<Axiom> for Choice {
    fn from(axiom: Axiom) -> Self {
        Self { axiom, middle: None }
    }
}

fn choose(cx: &mut Context, wanted: &Wanted, left: Ty, right: Ty) -> Option<Choice> {
    if cx.types.same(left, right) {
        return Some(Axiom::Reflexive.into());
    }
    let left_neighbours = neighbours(cx, left);
    if cx.types.contains(&left_neighbours, right) {
        // A given in the same direction would have solved the constraint already.
        return Some(Axiom::Symmetric.into());
    }
    if [left, right].iter().any(|&side| matches!(cx.types.node(side), Node::Unknown { .. })) {
        return None;
    }

    // A newtype on both sides is left wrapped if it can be, since unwrapping a recursive one never ends.
    let arguments = cx.types.arguments(left).len();
    if let Some(head) = cx.types.head(left)
        && cx.types.head(right) == Some(head)
        && (!can_unwrap(cx, left) || has_same_nominal_arguments(cx, head, left, right))
    {
        return Some(Axiom::Lift { head, arguments }.into());
    }
    if can_unwrap(cx, left) {
        return cx.types.head(left).map(|newtype| Axiom::Unwrap(newtype).into());
    }
    if can_unwrap(cx, right) {
        return Some(Axiom::Symmetric.into());
    }

    // Go through a given to a type that the proof has not yet been at.
    let mut visited = vec![left, right];
    for ancestor in wanted.ancestors().filter(|ancestor| cx.is_named(ancestor.constraint, "Coercible")) {
        visited.extend(sides(cx, ancestor.constraint));
    }
    if let Some(&middle) = left_neighbours.iter().find(|&&other| !cx.types.contains(&visited, other)) {
        return Some(Choice { axiom: Axiom::Transitive, middle: Some(middle) });
    }
    if neighbours(cx, right).iter().any(|&other| !cx.types.contains(&visited, other)) {
        return Some(Axiom::Symmetric.into());
    }

    let has_variable_head = [left, right].iter().any(|&side| matches!(cx.types.head_node(side), Node::Rigid { .. }));
    let are_applications = cx.types.is_application(left) && cx.types.is_application(right);
    if has_variable_head && are_applications { Some(Axiom::Apply.into()) } else { None }
}

/// The types that one given, read in either direction, lets a type be coerced to.
fn neighbours(cx: &mut Context, ty: Ty) -> Vec<Ty> {
    let mut found = Vec::new();
    for given in cx.assumptions.givens {
        if !cx.is_named(given.constraint, "Coercible") {
            continue;
        }
        let constraint = cx.normal_form(given.constraint);
        let [left, right] = sides(cx, constraint);
        if cx.types.same(left, ty) {
            found.push(right);
        } else if cx.types.same(right, ty) {
            found.push(left);
        }
    }
    found
}

/// Whether a type is a newtype with all its arguments, whose constructor the module can name.
fn can_unwrap(cx: &mut Context, ty: Ty) -> bool {
    let Some(head) = cx.types.head(ty).filter(|&head| cx.tables.is_newtype(head)) else { return false };
    let con = cx.tables[head].constructors[0];
    let module = &cx.tables[cx.module()];
    let key = (Namespace::Value, cx.tables[con].name.text);
    let mut scopes = std::iter::once(&module.own).chain(module.imports.iter().map(|imported| &*imported.names));
    scopes.any(|names| names.get(&key) == Some(&Entity::Con(con)))
        && cx.types.arguments(ty).len() == cx.tables[con].typing.universals.len()
}

fn has_same_nominal_arguments(cx: &mut Context, head: TypeId, left: Ty, right: Ty) -> bool {
    let pairs = cx.types.arguments(left).into_iter().zip(cx.types.arguments(right));
    pairs.zip(roles_of(cx, head)).all(|((ours, theirs), role)| role != Role::Nominal || cx.types.same(ours, theirs))
}

fn instance_for(cx: &mut Context, axiom: Axiom) -> InstanceId {
    if let Some(&instance) = cx.tables.axioms.get(&axiom) {
        return instance;
    }
    let scheme = scheme_of_axiom(cx, axiom);
    let class = cx.types.class_of(scheme.ty);
    let instance = Instance::new(cx.tables, class, BASE, Span::default(), scheme).add_to(cx.tables);
    cx.tables.axioms.insert(axiom, instance);
    instance
}

fn scheme_of_axiom<'a>(cx: &mut Context<'_, 'a>, axiom: Axiom) -> Scheme<'a> {
    let a = cx.types.fresh_rigid("a", 1);
    let b = cx.types.fresh_rigid("b", 1);
    let c = cx.types.fresh_rigid("c", 1);
    let mut premises = Vec::new();
    let conclusion = match axiom {
        Axiom::Reflexive => [a, a],
        Axiom::Symmetric => {
            premises.push([b, a]);
            [a, b]
        }
        Axiom::Transitive => {
            premises.extend([[a, b], [b, c]]);
            [a, c]
        }
        Axiom::Apply => {
            premises.push([a, b]);
            [cx.types.apply(a, &[c]), cx.types.apply(b, &[c])]
        }
        Axiom::Unwrap(newtype) => {
            let typing = cx.tables[cx.tables[newtype].constructors[0]].typing;
            premises.push([typing.fields[0], b]);
            [cx.types.apply_constructor(newtype, typing.universals), b]
        }
        Axiom::Lift { head, arguments } => {
            let mut left = cx.types.constructor(head);
            let mut right = left;
            let roles = roles_of(cx, head);
            for position in 0..arguments {
                let role = roles.get(position).copied().unwrap_or(Role::Nominal);
                let ours = cx.types.fresh_rigid("", 1);
                let theirs = if role == Role::Nominal { ours } else { cx.types.fresh_rigid("", 1) };
                if role == Role::Representational {
                    premises.push([ours, theirs]);
                }
                left = cx.types.apply(left, &[ours]);
                right = cx.types.apply(right, &[theirs]);
            }
            [left, right]
        }
    };

    let context: Vec<_> = premises.iter().map(|sides| cx.known("Coercible", sides)).collect();
    let ty = cx.known("Coercible", &conclusion);
    let whole = cx.types.function(&context, ty);
    let mut variables = cx.types.rigids_from(whole, 0);
    variables.sort_by_key(|variable| variable.number());
    variables.dedup();
    Scheme { variables: cx.tables.slice(&variables), context: cx.tables.slice(&context), ty }
}
