//! Solves `Coercible`, one [`Axiom`] at a time. Each axiom is an instance that is made when it is first needed, and the
//! IR checks it again as a constructor of its coercion type.

use super::Wanted;
use crate::haskell::core::{
    Axiom, BASE, Checked, Entity, Instance, InstanceId, Namespace, Scheme, TypeDefinition, TypeId, TypeTable,
};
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
    let (premises, conclusion) = instantiate(cx, instance);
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

/// The premises and the conclusion of an axiom. What a premise quantifies is rigid, so that its proof is general.
fn instantiate(cx: &mut Context, axiom: InstanceId) -> (Vec<Ty>, Ty) {
    let Instance { scheme, bound_in_premise, .. } = cx.tables[axiom];
    let (free, bound) = scheme.variables.split_at(scheme.variables.len() - bound_in_premise);
    let mut substitution = cx.types.unknowns_for(free);
    // They need no level of their own, since a goal with a `forall` has no unknown that they could escape into.
    substitution.extend(cx.types.rigids_for(bound, 0));
    (cx.types.substitute_all(scheme.context, &substitution), cx.types.substitute(scheme.ty, &substitution))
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

    if let Some(ours) = Forall::of(cx, left)
        && let Some(theirs) = Forall::of(cx, right)
    {
        // The bodies are compared only when they are known in full. An unknown might later need a cast under the
        // quantifier, which the IR would not generalise.
        if ours.has_same_prefix(&theirs) && cx.types.unknowns(&[left, right]).is_empty() {
            return Some(Axiom::Forall { left: ours.shape, right: theirs.shape }.into());
        }
    } else if let Some(head) = cx.types.head(left)
        && cx.types.head(right) == Some(head)
        && (unwrapping(cx, left).is_none() || stays_wrapped(cx, wanted, head, left, right))
    {
        return Some(Axiom::Lift { head, arguments: cx.types.arguments(left).len() }.into());
    }
    if let Some(axiom) = unwrapping(cx, left) {
        return Some(axiom.into());
    }
    if unwrapping(cx, right).is_some() {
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

/// The definition of the constructor of a nested `forall`.
struct Forall<'a> {
    shape: TypeId,
    parameters: &'a [Ty],
    scheme: Scheme<'a>,
}

impl<'a> Forall<'a> {
    fn of(cx: &Context<'_, 'a>, ty: Ty) -> Option<Self> {
        Self::with_shape(cx, cx.types.head(ty)?)
    }

    fn with_shape(cx: &Context<'_, 'a>, shape: TypeId) -> Option<Self> {
        let TypeDefinition::Forall(parameters, scheme) = cx.tables[shape].definition else { return None };
        Some(Self { shape, parameters, scheme })
    }

    /// Whether the two have as many variables, and as many constraints.
    fn has_same_prefix(&self, other: &Self) -> bool {
        self.scheme.variables.len() == other.scheme.variables.len()
            && self.scheme.context.len() == other.scheme.context.len()
    }

    /// The type at some arguments, and its body as a function of its dictionaries, over the variables `bound`.
    fn open(&self, types: &mut TypeTable, arguments: &[Ty], bound: &[Ty]) -> OpenedForall {
        let variables = self.parameters.iter().chain(self.scheme.variables).copied();
        let substitution: Vec<_> = variables.zip(arguments.iter().chain(bound).copied()).collect();
        let body = types.function(self.scheme.context, self.scheme.ty);
        OpenedForall { ty: types.apply_constructor(self.shape, arguments), body: types.substitute(body, &substitution) }
    }
}

struct OpenedForall {
    ty: Ty,
    body: Ty,
}

/// The axiom that unwraps a type, if it is a newtype whose constructor the module can name.
fn unwrapping(cx: &Context, ty: Ty) -> Option<Axiom> {
    let newtype = cx.types.head(ty).filter(|&head| cx.tables.is_newtype(head))?;
    let con = cx.tables[newtype].constructors[0];
    let module = &cx.tables[cx.module()];
    let key = (Namespace::Value, cx.tables[con].name.text);
    let mut scopes = std::iter::once(&module.own).chain(module.imports.iter().map(|imported| &*imported.names));
    let is_in_scope = scopes.any(|names| names.get(&key) == Some(&Entity::Con(con)));
    let arguments = cx.types.arguments(ty).len();
    if is_in_scope && reduced_field(cx, newtype, arguments).is_some() {
        Some(Axiom::Unwrap { newtype, arguments })
    } else {
        None
    }
}

/// What a newtype with this many arguments stands for. Its field must end with the parameters that are left off.
fn reduced_field(cx: &Context, newtype: TypeId, arguments: usize) -> Option<Ty> {
    let typing = cx.tables[cx.tables[newtype].constructors[0]].typing;
    cx.types.eta_reduce(typing.fields[0], typing.universals.get(arguments..)?)
}

/// Whether a newtype on both sides is compared by its arguments. It is if it can be, since unwrapping a recursive one
/// never ends. But two arguments of a higher kind may be related only once they are applied, so a newtype that takes one
/// is unwrapped until it recurs.
fn stays_wrapped(cx: &mut Context, wanted: &Wanted, head: TypeId, left: Ty, right: Ty) -> bool {
    let kind = cx.tables.kind_of(cx.types, head);
    let takes_higher_kind = cx.types.parameters(kind).iter().any(|&own| cx.types.as_function(own).is_some());
    let has_recurred = wanted.ancestors().any(|ancestor| {
        cx.is_named(ancestor.constraint, "Coercible")
            && sides(cx, ancestor.constraint).iter().all(|&side| cx.types.head(side) == Some(head))
    });
    (!takes_higher_kind || has_recurred) && has_same_nominal_arguments(cx, head, left, right)
}

fn has_same_nominal_arguments(cx: &mut Context, head: TypeId, left: Ty, right: Ty) -> bool {
    let pairs = cx.types.arguments(left).into_iter().zip(cx.types.arguments(right));
    pairs.zip(roles_of(cx, head)).all(|((ours, theirs), role)| role != Role::Nominal || cx.types.same(ours, theirs))
}

fn instance_for(cx: &mut Context, axiom: Axiom) -> InstanceId {
    if let Some(&instance) = cx.tables.axioms.get(&axiom) {
        return instance;
    }
    let mut bound = Vec::new();
    let scheme = scheme_of_axiom(cx, axiom, &mut bound);
    let class = cx.types.class_of(scheme.ty);
    let instance = Instance::new(cx.tables, class, BASE, Span::default(), scheme).add_to(cx.tables);
    cx.tables[instance].bound_in_premise = bound.len();
    cx.tables.axioms.insert(axiom, instance);
    instance
}

fn fresh_variables(types: &mut TypeTable, count: usize) -> Vec<Ty> {
    (0..count).map(|_| types.fresh_rigid("", 1)).collect()
}

/// The variables that only the premise quantifies are put in `bound`, and are the last of the scheme.
fn scheme_of_axiom<'a>(cx: &mut Context<'_, 'a>, axiom: Axiom, bound: &mut Vec<Ty>) -> Scheme<'a> {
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
        Axiom::Unwrap { newtype, arguments } => {
            let typing = cx.tables[cx.tables[newtype].constructors[0]].typing;
            premises.push([reduced_field(cx, newtype, arguments).expect("the newtype can be unwrapped"), b]);
            [cx.types.apply_constructor(newtype, &typing.universals[..arguments]), b]
        }
        Axiom::Forall { left, right } => {
            let left = Forall::with_shape(cx, left).expect("the left side is a `forall`");
            let right = Forall::with_shape(cx, right).expect("the right side is a `forall`");
            *bound = cx.types.rigids_for(left.scheme.variables, 1).into_iter().map(|(_, copy)| copy).collect();
            // After the coercion, what stands for a variable of one side stands for that of the other.
            for (&ours, &theirs) in left.scheme.variables.iter().zip(right.scheme.variables) {
                cx.types.note_instantiation(&[(ours, theirs), (theirs, ours)]);
            }
            let left_arguments = fresh_variables(cx.types, left.parameters.len());
            let right_arguments = fresh_variables(cx.types, right.parameters.len());
            let left = left.open(cx.types, &left_arguments, bound);
            let right = right.open(cx.types, &right_arguments, bound);
            premises.push([left.body, right.body]);
            [left.ty, right.ty]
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
    variables.retain(|variable| !bound.contains(variable));
    variables.extend(&*bound);
    Scheme { variables: cx.tables.slice(&variables), context: cx.tables.slice(&context), ty }
}
