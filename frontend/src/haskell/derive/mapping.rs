//! Derived methods that change a value at each occurrence of a type variable: `fmap`, and the methods that a newtype
//! takes from its field. The latter wrap and unwrap, and rebuild the data that lies around the newtype.

use super::{Shape, as_tuple, field_types, tuple_constructor};
use crate::haskell::core::{Database, InstanceId, TypeDefinition, TypeId, VarId};
use crate::unify::{Node, Ty};
use kontra_cps::support::ensure_sufficient_stack;

/// How many helpers one data type may have, each for different arguments. A type whose arguments grow as it recurs
/// would need helpers without end.
const MAX_HELPERS_PER_TYPE: usize = 10;

/// The type constructors that lie around a variable in a type, and so must be functors. Tuples and functions are left
/// out, since they are taken apart directly.
pub(super) fn containers(db: &Database, ty: Ty, variable: Ty) -> Vec<Ty> {
    if !db.types.mentions(ty, &[variable]) {
        return Vec::new();
    }
    if let Some((parameter, result)) = db.types.as_function(ty) {
        return [containers(db, parameter, variable), containers(db, result, variable)].concat();
    }
    if let Some(parts) = as_tuple(db, ty) {
        return parts.into_iter().flat_map(|part| containers(db, part, variable)).collect();
    }
    match db.types.node(ty) {
        Node::App(head, argument) => [vec![head], containers(db, argument, variable)].concat(),
        _ => Vec::new(),
    }
}

pub(super) fn fmap(db: &mut Database, shape: &Shape) -> Option<String> {
    let variable = *shape.left_off.first()?;
    let mut mapper = Mapper { db, variable, purpose: Purpose::Fmap, helpers: Vec::new(), lambdas: 0 };
    let mut arms = Vec::new();
    for (tag, fields) in shape.constructors.iter().enumerate() {
        arms.push(mapper.arm(&format!("C'{tag}"), fields, Variance::Covariant)?);
    }
    Some(format!("f h x = case x of {{{}}}", arms.join("; ")))
}

/// The definition of a newtype's method, from that of its field.
pub(super) fn newtype_method(
    db: &mut Database,
    functors: &[InstanceId],
    class: TypeId,
    method: VarId,
) -> Option<String> {
    let variable = *db.tables[class].class.parameters.last()?;
    let ty = db.tables[method].scheme?.ty;
    let mut mapper = Mapper { db, variable, purpose: Purpose::Newtype { functors }, helpers: Vec::new(), lambdas: 0 };
    let converted = mapper.convert("m'", ty, Variance::Covariant)?;
    let mut locals = String::new();
    for (number, helper) in mapper.helpers.iter().enumerate() {
        locals += &format!("to{number} x = case x of {{{}}}; ", helper.arms);
    }
    Some(format!("f = {converted} where {{{locals}}}"))
}

#[derive(Clone, Copy)]
enum Purpose<'p> {
    /// Applies `h` at each occurrence. None may be contravariant, and all the data around them must be functors.
    Fmap,
    /// Wraps at a covariant occurrence and unwraps at a contravariant one. Data that is no functor is rebuilt.
    Newtype { functors: &'p [InstanceId] },
}

/// Whether a value is produced or consumed.
#[derive(Clone, Copy, PartialEq)]
enum Variance {
    Covariant,
    Contravariant,
}

impl Variance {
    fn opposite(self) -> Self {
        match self {
            Self::Covariant => Self::Contravariant,
            Self::Contravariant => Self::Covariant,
        }
    }
}

/// A local function that rebuilds a data type by its constructors. The one at position `n` is called `to<n>`.
struct Helper {
    ty: Ty,
    variance: Variance,
    arms: String,
}

/// Writes the functions that map values. A method gives nothing if the type has a shape that cannot be mapped.
struct Mapper<'m, 'a> {
    db: &'m mut Database<'a>,
    variable: Ty,
    purpose: Purpose<'m>,
    helpers: Vec<Helper>,
    /// How many lambdas [`Mapper::convert`] has written, so that each parameter has a name of its own.
    lambdas: usize,
}

impl Mapper<'_, '_> {
    fn occurs_in(&self, ty: Ty) -> bool {
        self.db.types.mentions(ty, &[self.variable])
    }

    /// A term that is another, mapped. A polymorphic parameter gets its type only from the place of its lambda, so on
    /// the way to a nested `forall`, the lambdas are written around the term instead of being applied to it.
    fn convert(&mut self, term: &str, ty: Ty, variance: Variance) -> Option<String> {
        if let Some((_, scheme)) = self.db.tables.open_forall(&mut self.db.types, ty, 1) {
            return ensure_sufficient_stack(|| self.convert(term, scheme.ty, variance));
        }
        if self.leads_to_forall(ty)
            && let Some((parameter, result)) = self.db.types.as_function(ty)
        {
            let name = format!("p{}", self.lambdas);
            self.lambdas += 1;
            let argument = ensure_sufficient_stack(|| self.convert(&name, parameter, variance.opposite()))?;
            let body = ensure_sufficient_stack(|| self.convert(&format!("({term} {argument})"), result, variance))?;
            return Some(format!("(\\{name} -> {body})"));
        }
        if !self.occurs_in(ty) {
            return Some(term.into());
        }
        Some(format!("({} {term})", self.function(ty, variance)?))
    }

    /// Whether a type is a nested `forall`, or has one among its parameters or as its result, at any depth.
    fn leads_to_forall(&self, ty: Ty) -> bool {
        if let Some((parameter, result)) = self.db.types.as_function(ty) {
            return ensure_sufficient_stack(|| self.leads_to_forall(parameter) || self.leads_to_forall(result));
        }
        self.db.types.head(ty).is_some_and(|head| matches!(self.db.tables[head].definition, TypeDefinition::Forall(..)))
    }

    /// A function that maps a value of a type.
    fn function(&mut self, ty: Ty, variance: Variance) -> Option<String> {
        if !self.occurs_in(ty) {
            return Some("id".into());
        }
        ensure_sufficient_stack(|| self.function_where_it_occurs(ty, variance))
    }

    fn function_where_it_occurs(&mut self, ty: Ty, variance: Variance) -> Option<String> {
        if let Some((parameter, result)) = self.db.types.as_function(ty) {
            let before = self.function(parameter, variance.opposite())?;
            let after = self.function(result, variance)?;
            return Some(format!("(\\g x -> {after} (g ({before} x)))"));
        }
        if let Some(parts) = as_tuple(self.db, ty) {
            return Some(format!("(\\{})", self.arm(&tuple_constructor(parts.len()), &parts, variance)?));
        }
        if self.is_occurrence(ty) {
            return match (self.purpose, variance) {
                (Purpose::Fmap, Variance::Covariant) => Some("h".into()),
                (Purpose::Fmap, Variance::Contravariant) => None,
                (Purpose::Newtype { .. }, Variance::Covariant) => Some("C'0".into()),
                (Purpose::Newtype { .. }, Variance::Contravariant) => Some("(\\(C'0 x) -> x)".into()),
            };
        }
        if let Node::App(head, argument) = self.db.types.node(ty)
            && !self.occurs_in(head)
            && self.may_be_functor(head)
        {
            return Some(format!("(fmap {})", self.function(argument, variance)?));
        }
        match self.purpose {
            Purpose::Fmap => None,
            Purpose::Newtype { .. } => Some(format!("to{}", self.helper(ty, variance)?)),
        }
    }

    /// Whether a type is the variable, applied to nothing that mentions it.
    fn is_occurrence(&self, mut ty: Ty) -> bool {
        while let Node::App(head, argument) = self.db.types.node(ty) {
            if self.occurs_in(argument) {
                return false;
            }
            ty = head;
        }
        self.db.types.same(ty, self.variable)
    }

    /// Whether `fmap` can be used on a type constructor. When `fmap` itself is derived, any is taken to be a functor,
    /// since the check of the derived code reports one that is not.
    fn may_be_functor(&self, ty: Ty) -> bool {
        let Purpose::Newtype { functors } = self.purpose else { return true };
        let Some(head) = self.db.types.head(ty) else { return true };
        functors.iter().any(|&instance| self.db.types.subject_of(self.db.tables[instance].scheme.ty) == Some(head))
    }

    /// The alternative that maps each field of a constructor.
    fn arm(&mut self, constructor: &str, fields: &[Ty], variance: Variance) -> Option<String> {
        let mut pattern = constructor.to_owned();
        let mut result = constructor.to_owned();
        for (n, &field) in fields.iter().enumerate() {
            pattern += &format!(" a{n}");
            // An identity is left out wherever it is applied, so that a field that does not change needs no thunk.
            result += &format!(" ({} a{n})", self.function(field, variance)?).replace("(id ", "(");
        }
        Some(format!("({pattern}) -> {result}"))
    }

    /// The position of the helper that rebuilds a data type.
    fn helper(&mut self, ty: Ty, variance: Variance) -> Option<usize> {
        let types = &self.db.types;
        if let Some(known) = self.helpers.iter().position(|own| own.variance == variance && types.same(own.ty, ty)) {
            return Some(known);
        }
        let data = types.head(ty)?;
        let arguments = types.arguments(ty);
        let constructors = self.db.tables[data].constructors.clone();
        let rebuilt = self.helpers.iter().filter(|helper| types.head(helper.ty) == Some(data)).count();
        if constructors.is_empty() || rebuilt == MAX_HELPERS_PER_TYPE {
            return None;
        }

        // It is entered before its arms are written, so that a recursive type finds it.
        let position = self.helpers.len();
        self.helpers.push(Helper { ty, variance, arms: String::new() });
        let mut arms = Vec::new();
        for con in constructors {
            if self.db.tables[con].refines() {
                return None;
            }
            let fields = field_types(self.db, con, &arguments);
            arms.push(self.arm(&format!("K'{}", con.0), &fields, variance)?);
        }
        self.helpers[position].arms = arms.join("; ");
        Some(position)
    }
}
