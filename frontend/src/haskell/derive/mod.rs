//! Derived instances. Each method is written out as the Haskell text of a function `f`, in the scope of the library's
//! base. The driver then parses, resolves and checks it like any other definition.
//!
//! The text cannot name a user's constructors, so `resolve` gives it three kinds of special name. `C'n` is the data
//! type's constructor with the tag `n`, `K'n` is the constructor with the index `n`, and `m'` is the class's method.

mod folds;
mod mapping;
mod show_read;
mod stock;
mod strategy;

pub(super) use strategy::Request;

use super::core::{Checked, ConId, Database, Derivation, Instance, InstanceId, Tables, TypeId};
use crate::unify::{Node, Ty};
use folds::Fold;
use kontra_cps::Diagnostic;

/// The methods that stock deriving defines. The other methods of these classes keep their defaults.
const STOCK_METHODS: [(&str, &[&str]); 10] = [
    ("Eq", &["=="]),
    ("Ord", &["compare"]),
    ("Show", &["showsPrec"]),
    ("Read", &["readsPrec"]),
    ("Enum", &["succ", "pred", "toEnum", "fromEnum", "enumFrom", "enumFromThen"]),
    ("Bounded", &["minBound", "maxBound"]),
    ("Ix", &["range", "unsafeIndex", "inRange"]),
    ("Functor", &["fmap"]),
    ("Foldable", &["foldr"]),
    ("Traversable", &["traverse"]),
];

/// Whether a derived instance defines a method, rather than leaving it to its default.
pub(super) fn defines(tables: &Tables, derivation: Derivation, class: TypeId, method: &str) -> bool {
    match derivation {
        Derivation::Newtype(_) | Derivation::Via(_) | Derivation::Typeable { .. } => true,
        Derivation::AnyClass => false,
        Derivation::Stock(_) => {
            STOCK_METHODS.iter().any(|&(own, methods)| own == tables.known_name(class) && methods.contains(&method))
        }
    }
}

/// The constraints that the methods and the superclasses of a derived instance need.
pub(super) fn needs(db: &mut Database, id: InstanceId) -> Checked<Vec<Ty>> {
    let Instance { scheme, derivation, .. } = db.tables[id];
    let Node::App(class, _) = db.types.node(scheme.ty) else { unreachable!("a class is applied to the data type") };
    let mut needs = db.tables.superclasses_of(&mut db.types, scheme.ty);
    let subjects = match derivation.expect("the instance is derived") {
        Derivation::Stock(data) => {
            let Shape { constructors, left_off } = Shape::of(db, id, data);
            let fields = constructors.concat();
            match left_off.first() {
                None => fields,
                Some(&variable) => fields.into_iter().flat_map(|ty| mapping::containers(db, ty, variable)).collect(),
            }
        }
        Derivation::Newtype(data) => vec![wrapped_type(db, id, data)?],
        Derivation::Via(via) => vec![via],
        Derivation::AnyClass | Derivation::Typeable { .. } => {
            needs.extend(needs_of_defaults(db, id));
            Vec::new()
        }
    };
    let for_methods: Vec<_> = subjects.into_iter().map(|subject| db.types.apply(class, &[subject])).collect();
    Ok([for_methods, needs].concat())
}

/// The constraints on an instance's types that the signatures of its class's defaults ask for.
fn needs_of_defaults(db: &mut Database, id: InstanceId) -> Vec<Ty> {
    let Instance { class, scheme, .. } = db.tables[id];
    let class = &db.tables[class].class;
    let substitution: Vec<_> = class.parameters.iter().copied().zip(db.types.arguments(scheme.ty)).collect();
    let mut needs = Vec::new();
    for position in &class.signed_defaults {
        let default = db.tables[class.defaults[position]].scheme.expect("the class is declared");
        for &constraint in &default.context[1..] {
            if !db.types.mentions(constraint, &default.variables[class.parameters.len()..]) {
                needs.push(db.types.substitute(constraint, &substitution));
            }
        }
    }
    needs
}

/// The type whose instance a newtype takes: its field, without the arguments that the instance leaves off.
fn wrapped_type(db: &mut Database, id: InstanceId, newtype: TypeId) -> Checked<Ty> {
    let Shape { constructors, left_off } = Shape::of(db, id, newtype);
    let message = "to derive this, the newtype's field must end with its last parameter";
    db.types.eta_reduce(constructors[0][0], &left_off).ok_or_else(|| Diagnostic::new(db.tables[id].span, message))
}

/// The definition of a method that an instance does not write out.
pub(super) enum Method {
    /// Haskell text, in which `C'n` names the constructors of this type.
    Text(String, TypeId),
    /// The same method at this type, coerced.
    Coerced(Ty),
    /// The default of the class.
    Default,
}

/// How an instance defines the method at a position. `functors` are all the instances of `Functor`.
pub(super) fn method(db: &mut Database, functors: &[InstanceId], id: InstanceId, position: usize) -> Checked<Method> {
    let Instance { class, span, derivation, .. } = db.tables[id];
    let method = db.tables[class].members[position];
    let name = db.tables[method].name;
    match derivation {
        None | Some(Derivation::AnyClass) => Ok(Method::Default),
        Some(Derivation::Via(via)) => Ok(Method::Coerced(via)),
        Some(Derivation::Typeable { subject, shape }) => {
            Ok(Method::Text(typeable_method(&db.tables, subject, shape, name.text), subject))
        }
        // The optimiser sees through constructors and not through a coercion, so that is the second choice.
        Some(Derivation::Newtype(data)) => match mapping::newtype_method(db, functors, class, method) {
            Some(text) => Ok(Method::Text(text, data)),
            None => Ok(Method::Coerced(wrapped_type(db, id, data)?)),
        },
        Some(Derivation::Stock(data)) => match stock_method(db, id, data, name.text) {
            Some(text) => Ok(Method::Text(text, data)),
            None => Err(Diagnostic::new(span, format!("`{name}` cannot be derived for a type of this shape"))),
        },
    }
}

fn stock_method(db: &mut Database, id: InstanceId, data: TypeId, name: &str) -> Option<String> {
    let fold = match name {
        "fmap" => {
            let shape = Shape::of(db, id, data);
            return mapping::fmap(db, &shape);
        }
        "foldr" => Fold::Foldr,
        "traverse" => Fold::Traverse,
        _ => return Some(stock::method(&db.tables, data, name)),
    };
    let shape = Shape::of(db, id, data);
    folds::method(db, &shape, fold)
}

fn typeable_method(tables: &Tables, subject: TypeId, shape: ConId, name: &str) -> String {
    match name {
        "shapeOfType" => format!("f = K'{}", shape.0),
        "hasShape" => format!("f other = case other of {{K'{} -> Just Refl; _ -> Nothing}}", shape.0),
        _ => {
            let home = quoted(tables[tables[subject].module].name);
            format!("f _ = TypeRep (TyCon {home} {}) []", quoted(tables[subject].name.text))
        }
    }
}

/// A data type as an instance sees it.
struct Shape {
    /// The types of each constructor's fields.
    constructors: Vec<Vec<Ty>>,
    /// A variable for each parameter that the instance leaves off. An instance of `Functor` leaves off the last.
    left_off: Vec<Ty>,
}

impl Shape {
    fn of(db: &mut Database, instance: InstanceId, data: TypeId) -> Self {
        let subject = db.types.last_argument(db.tables[instance].scheme.ty);
        let mut arguments = db.types.arguments(subject.expect("the data type is the class's last argument"));
        let parameter_count = db.parameter_count(data);
        let left_off: Vec<_> = (arguments.len()..parameter_count).map(|_| db.types.fresh_rigid("", 1)).collect();
        arguments.extend(&left_off);
        let constructors = db.tables[data].constructors.clone();
        Self { constructors: constructors.into_iter().map(|con| field_types(db, con, &arguments)).collect(), left_off }
    }
}

/// The types of a constructor's fields, when its type has these arguments.
fn field_types(db: &mut Database, con: ConId, arguments: &[Ty]) -> Vec<Ty> {
    let typing = db.constructor_typing(con);
    let substitution: Vec<_> = typing.universals.iter().copied().zip(arguments.iter().copied()).collect();
    db.types.substitute_all(typing.fields, &substitution)
}

/// The parts of a tuple type.
fn as_tuple(db: &Database, ty: Ty) -> Option<Vec<Ty>> {
    let size = db.tables.tuple_size(db.types.head(ty)?)?;
    let parts = db.types.arguments(ty);
    if parts.len() == size { Some(parts) } else { None }
}

fn tuple_constructor(size: usize) -> String {
    format!("({})", ",".repeat(size - 1))
}

/// `(C'tag x0 x1 …)`, where `x` is the prefix. It serves as a pattern or as a term.
fn construction(tag: usize, arity: usize, prefix: &str) -> String {
    let mut text = format!("(C'{tag}");
    for field in 0..arity {
        text += &format!(" {prefix}{field}");
    }
    text + ")"
}

/// A Haskell literal for some text.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::haskell::fixture::Fixture;
    use bumpalo::Bump;

    /// The context that a type's one derived instance gets, and the text of its first method.
    fn derived(class: &'static str, source: &str) -> (String, Option<String>) {
        let arena = Bump::new();
        let mut fixture = Fixture::new(&arena, source);
        let id = *fixture.classes.instances(fixture.db.tables.known_type(class)).last().unwrap();
        let head = fixture.db.printer().show_scheme(fixture.db.tables[id].scheme);
        let Ok(Method::Text(text, _)) = method(&mut fixture.db, &[], id, 0) else { return (head, None) };
        (head, Some(text))
    }

    #[test]
    fn equality_compares_fields_and_needs_only_the_parameters_that_occur() {
        let (head, text) = derived("Eq", "class Eq a where { (==) :: a -> a }; data T a b = A a | B deriving Eq");
        assert_eq!(head, "Eq a => Eq (T a b)");
        assert_eq!(text.unwrap(), "f (C'0 a0) (C'0 b0) = a0 == b0; f (C'1) (C'1) = True; f x y = False");
    }

    #[test]
    fn fmap_goes_through_other_functors_but_not_into_an_argument() {
        let functor = "class Functor f where { fmap :: (a -> b) -> f a -> f b }";
        let (head, text) = derived("Functor", &format!("{functor}; data T f a = T Int (f a) deriving Functor"));
        assert_eq!(head, "Functor f => Functor (T f)");
        assert_eq!(text.unwrap(), "f h x = case x of {(C'0 a0 a1) -> C'0 (a0) ((fmap h) a1)}");
        assert_eq!(derived("Functor", &format!("{functor}; data T a = T (a -> Int) deriving Functor")).1, None);
    }
}
