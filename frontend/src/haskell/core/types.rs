//! Haskell's types and schemes, and the types and kinds that follow from the tables alone.
//!
//! A constraint is a type too: a class applied to types. So is a kind.

use super::{ConId, ConstructorTyping, Tables, TypeDefinition, TypeId};
use crate::haskell::syntax::ast::Literal;
use crate::unify::{Language, Level, Node, Spine, Substitution, Table, TieBreak, Ty, Walk};
use bumpalo::Bump;
use kontra_cps::support::ensure_sufficient_stack;

/// Types can double at each `let`, so the steps spent on those of one top-level binding are bounded.
pub(crate) const MAX_TYPE_STEPS: u64 = 20_000_000;

pub(crate) struct Haskell;

impl Language for Haskell {
    type Constructor = TypeId;

    const ARROW: TypeId = TypeId::ARROW;
    const WALK: Walk = Walk::Tree;
    const TIE_BREAK: TieBreak = TieBreak::Newer;
    const MAX_STEPS: u64 = MAX_TYPE_STEPS;

    fn index(constructor: TypeId) -> usize {
        constructor.0 as usize
    }
}

pub(crate) type TypeTable<'a> = Table<'a, Haskell>;

impl TypeTable<'_> {
    /// The class of a constraint. For one that applies a variable it is [`TypeId::CONSTRAINT`], which has no instances.
    pub(crate) fn class_of(&self, constraint: Ty) -> TypeId {
        self.head(constraint).unwrap_or(TypeId::CONSTRAINT)
    }

    /// A type without its last arguments, if those are these variables and the rest does not mention them.
    pub(crate) fn eta_reduce(&self, mut ty: Ty, variables: &[Ty]) -> Option<Ty> {
        for &variable in variables.iter().rev() {
            let Node::App(head, argument) = self.node(ty) else { return None };
            if !self.same(argument, variable) || self.mentions(head, &[variable]) {
                return None;
            }
            ty = head;
        }
        Some(ty)
    }

    /// The type constructor that a constraint is about: the head of its last argument.
    pub(crate) fn subject_of(&self, constraint: Ty) -> Option<TypeId> {
        self.head(self.last_argument(constraint)?)
    }
}

/// `forall variables. context => ty`. The variables are rigid.
#[derive(Clone, Copy, Default)]
pub(crate) struct Scheme<'a> {
    pub(crate) variables: &'a [Ty],
    pub(crate) context: &'a [Ty],
    pub(crate) ty: Ty,
}

impl<'a> Scheme<'a> {
    pub(crate) fn monomorphic(ty: Ty) -> Self {
        Self { variables: &[], context: &[], ty }
    }

    /// `forall a. a`, of which every type is an instance.
    pub(crate) fn anything(types: &mut TypeTable, arena: &'a Bump) -> Self {
        let ty = types.fresh_rigid("", 1);
        Self { variables: arena.alloc([ty]), context: &[], ty }
    }

    pub(crate) fn is_monomorphic(self) -> bool {
        self.variables.is_empty() && self.context.is_empty()
    }

    /// The context and the type, with new unknowns for the variables.
    pub(crate) fn instantiate(self, types: &mut TypeTable) -> (Vec<Ty>, Ty) {
        if self.variables.is_empty() {
            return (self.context.to_vec(), self.ty);
        }
        let unknowns = types.unknowns_for(self.variables);
        let context = types.substitute_all(self.context, &unknowns);
        (context, types.substitute(self.ty, &unknowns))
    }

    /// Whether a type is an instance of this scheme's type. The context plays no part.
    pub(crate) fn covers(self, types: &TypeTable, ty: Ty) -> bool {
        types.matches(self.ty, ty, self.variables, &mut Vec::new())
    }

    /// Whether this scheme can be used wherever another can: it covers the other's type, and each of its constraints is
    /// then one of the other's. Its unknowns count as variables, since each round of an iteration makes its own.
    pub(crate) fn subsumes(self, types: &TypeTable, other: Scheme) -> bool {
        let mut variables = types.unknowns(&[&[self.ty], self.context].concat());
        variables.extend(self.variables);
        let mut found = Substitution::new();
        types.matches(self.ty, other.ty, &variables, &mut found)
            && match_among(types, self.context, other.context, &variables, &found)
    }

    /// This scheme without the variables and the constraints that nothing links to its type. The schemes of a binding
    /// group have such parts, since they share one context.
    pub(crate) fn trim(self, types: &TypeTable, arena: &'a Bump) -> Self {
        let mut linked = vec![self.ty];
        loop {
            let mut variables = self.variables.to_vec();
            variables.retain(|&variable| linked.iter().any(|&ty| types.mentions(ty, &[variable])));
            let mut context = self.context.to_vec();
            context.retain(|&constraint| types.mentions(constraint, &variables));
            if context.len() + 1 == linked.len() {
                let variables = arena.alloc_slice_copy(&variables);
                return Self { variables, context: arena.alloc_slice_copy(&context), ty: self.ty };
            }
            linked.truncate(1);
            linked.extend(context);
        }
    }

    /// A copy over new rigid variables of a level. `free` replaces variables that the scheme does not bind.
    ///
    /// The copy outlasts an undo. The scheme's variables may be unknowns, in which case the copy generalises them.
    pub(crate) fn rename<'n>(
        self,
        types: &mut TypeTable,
        arena: &'n Bump,
        level: Level,
        free: impl IntoIterator<Item = (Ty, Ty)>,
    ) -> Scheme<'n> {
        let mut substitution = types.rigids_for(self.variables, level);
        let variables = arena.alloc_slice_fill_iter(substitution.iter().map(|&(_, rigid)| rigid));
        substitution.extend(free);
        let context = types.substitute_all(self.context, &substitution);
        let ty = types.substitute(self.ty, &substitution);
        Scheme { variables, context: arena.alloc_slice_copy(&context), ty }
    }
}

/// Whether one substitution for `variables`, which extends `found`, makes each of `general` one of `special`.
fn match_among(types: &TypeTable, general: &[Ty], special: &[Ty], variables: &[Ty], found: &Substitution) -> bool {
    let Some((&first, rest)) = general.split_first() else { return true };
    special.iter().any(|&candidate| {
        let mut extended = found.clone();
        types.take_step()
            && types.matches(first, candidate, variables, &mut extended)
            && ensure_sufficient_stack(|| match_among(types, rest, special, variables, &extended))
    })
}

impl<'a> ConstructorTyping<'a> {
    /// The typing for `forall variables. context => fields -> result`.
    pub(crate) fn new(
        types: &mut TypeTable,
        arena: &'a Bump,
        variables: &[Ty],
        context: &[Ty],
        fields: &[Ty],
        result: Ty,
    ) -> Self {
        // Each argument of the result needs a universal of its own. One that is not a distinct variable, such as the
        // `Int` of `Term Int`, gets a new universal and an equality between the two.
        let mut universals = Vec::new();
        let mut equalities = Vec::new();
        for argument in types.arguments(result) {
            if variables.contains(&argument) && !universals.contains(&argument) {
                universals.push(argument);
            } else {
                let universal = types.fresh_rigid("", 0);
                universals.push(universal);
                equalities.push((universal, argument));
            }
        }
        let mut existentials = variables.to_vec();
        existentials.retain(|variable| !universals.contains(variable));
        // A variable that only kinds mention hides nothing.
        let parts = [context, fields, &[result]].concat();
        existentials.retain(|&variable| parts.iter().any(|&part| types.mentions(part, &[variable])));

        let scheme = Scheme {
            variables: arena.alloc_slice_copy(variables),
            context: arena.alloc_slice_copy(context),
            ty: types.function(fields, result),
        };
        Self {
            scheme,
            universals: arena.alloc_slice_copy(&universals),
            existentials: arena.alloc_slice_copy(&existentials),
            equalities: arena.alloc_slice_copy(&equalities),
            fields: arena.alloc_slice_copy(fields),
        }
    }

    pub(crate) fn hides_or_refines(self) -> bool {
        !self.existentials.is_empty() || !self.equalities.is_empty()
    }
}

impl<'a> Tables<'a> {
    /// The typing of any constructor. Those of lists and tuples are made when they are first needed.
    pub(crate) fn constructor_typing(&mut self, types: &mut TypeTable, con: ConId) -> ConstructorTyping<'a> {
        let data = self[con].data;
        if let TypeDefinition::BuiltIn(parameter_count) = self[data].definition
            && self[con].typing.universals.is_empty()
        {
            let variables: Vec<_> = (0..parameter_count).map(|_| types.fresh_rigid("", 0)).collect();
            let result = types.apply_constructor(data, &variables);
            let fields = match self[con].name.text {
                "[]" => Vec::new(),
                ":" => vec![variables[0], result],
                _ => variables.clone(),
            };
            self[con].typing = ConstructorTyping::new(types, self.arena, &variables, &[], &fields, result);
        }
        self[con].typing
    }

    /// An instance of the kind of a type or a class. It is a new unknown if the declaration's header had an error.
    pub(crate) fn kind_of(&mut self, types: &mut TypeTable, id: TypeId) -> Ty {
        if let Some(kind) = self[id].kind {
            return kind.instantiate(types).1;
        }
        let star = types.constructor(TypeId::STAR);
        match self[id].definition {
            TypeDefinition::Promoted(con) => self.constructor_typing(types, con).scheme.instantiate(types).1,
            TypeDefinition::Literal(Literal::String(_)) => types.constructor(self.known_type("Symbol")),
            TypeDefinition::Literal(_) => types.constructor(self.known_type("Nat")),
            TypeDefinition::BuiltIn(parameter_count) => types.function(&vec![star; parameter_count], star),
            TypeDefinition::Overloaded => types.function(&[star], star),
            _ => types.fresh_unknown(),
        }
    }

    /// How many arguments a data type takes, whether its declaration names them or gives them in a kind.
    pub(crate) fn parameter_count(&mut self, types: &mut TypeTable, id: TypeId) -> usize {
        let kind = self.kind_of(types, id);
        types.parameters(kind).len()
    }

    /// The constraints that a constraint implies directly.
    pub(crate) fn superclasses_of(&self, types: &mut TypeTable, constraint: Ty) -> Vec<Ty> {
        let Spine { head: Node::Con(id), arguments } = types.spine(constraint) else { return Vec::new() };
        if self.is_tuple(id) {
            return arguments;
        }
        let class = &self[id].class;
        let substitution: Vec<_> = class.parameters.iter().copied().zip(arguments).collect();
        types.substitute_all(class.superclasses, &substitution)
    }

    /// The scheme that a type stands for if it is a nested `forall`, over new rigid variables of a level.
    pub(crate) fn open_forall(&self, types: &mut TypeTable, ty: Ty, level: Level) -> Option<(TypeId, Scheme<'a>)> {
        let id = types.head(ty)?;
        let TypeDefinition::Forall(parameters, scheme) = self[id].definition else { return None };
        let free_parts = parameters.iter().copied().zip(types.arguments(ty));
        Some((id, scheme.rename(types, self.arena, level, free_parts)))
    }
}
