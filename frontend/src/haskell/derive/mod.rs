//! Derived instances. Each method is written out as the Haskell text of a function `f`, in the scope of the library's
//! base. The driver then parses, resolves and checks it like any other definition.
//!
//! The text cannot name a user's constructors, so `resolve` gives it three kinds of special name. `C'n` is the data
//! type's constructor with the tag `n`, `K'n` is the constructor with the index `n`, and `m'` is the class's method.

mod folds;
mod mapping;
mod show_read;
mod stock;

use super::core::{Checked, ConId, Database, Derivation, Instance, InstanceId, ModuleId, Tables, TypeId, TypeTable};
use super::syntax::Extension;
use crate::unify::{Node, Ty};
use folds::Fold;
use kontra_cps::{Diagnostic, Span};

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

/// How a class is derived for a data type in a module, if it can be.
pub(super) fn choose(
    tables: &Tables,
    module: ModuleId,
    class: TypeId,
    data: TypeId,
    span: Span,
) -> Checked<Derivation> {
    let extensions = tables[module].extensions;
    let constructors = &tables[data].constructors;
    let is_enumeration = !constructors.is_empty() && constructors.iter().all(|&con| tables[con].arity() == 0);
    let is_newtype = tables.is_newtype(data);
    let may_use_field = is_newtype && extensions.has(Extension::GeneralizedNewtypeDeriving);

    let name = tables[class].name;
    let require = |extension| extensions.require(extension, &format!("deriving `{name}`"), span);
    let refusal = |why| Diagnostic::new(span, format!("`{name}` cannot be derived for `{}`: {why}", tables[data].name));
    match tables.known_name(class) {
        // These see the constructor or the shape of the field, so a newtype never takes them from its field.
        "Show" | "Read" => {}
        "Traversable" => require(Extension::DeriveTraversable)?,
        "Functor" | "Foldable" if may_use_field => {}

        _ if may_use_field => return Ok(Derivation::Newtype(data)),
        "Functor" => require(Extension::DeriveFunctor)?,
        "Foldable" => require(Extension::DeriveFoldable)?,
        "Eq" | "Ord" => {}
        "Enum" | "Bounded" | "Ix" if is_enumeration => {}
        "Bounded" | "Ix" if constructors.len() == 1 => {}

        // The extension is off here, so this fails and asks for it.
        _ if is_newtype => require(Extension::GeneralizedNewtypeDeriving)?,
        "Enum" => return Err(refusal("its constructors must have no fields")),
        "Bounded" | "Ix" => {
            return Err(refusal("it must have one constructor, or only constructors without fields"));
        }
        _ => return Err(refusal("only Eq, Ord, Show, Read, Enum, Bounded, Ix, Functor, Foldable and Traversable can")),
    }
    Ok(Derivation::Stock(data))
}

/// Whether a derived instance defines a method, rather than leaving it to its default.
pub(super) fn defines(tables: &Tables, derivation: Derivation, class: TypeId, method: &str) -> bool {
    match derivation {
        Derivation::Newtype(_) => true,
        Derivation::Stock(_) => {
            STOCK_METHODS.iter().any(|&(own, methods)| own == tables.known_name(class) && methods.contains(&method))
        }
    }
}

/// The constraints that the methods and the superclasses of a derived instance need.
pub(super) fn needs(db: &mut Database, id: InstanceId) -> Checked<Vec<Ty>> {
    let Instance { scheme, span, derivation, .. } = db.tables[id];
    let derivation = derivation.expect("the instance is derived");
    let Node::App(class, _) = db.types.node(scheme.ty) else { unreachable!("a class is applied to the data type") };
    let Shape { constructors, left_off } = Shape::of(db, id, derivation.data());

    let fields = constructors.concat();
    let subjects = match (derivation, left_off.first()) {
        (_, None) => fields,
        (Derivation::Stock(_), Some(&variable)) => {
            fields.into_iter().flat_map(|field| mapping::containers(db, field, variable)).collect()
        }
        (Derivation::Newtype(_), Some(_)) => {
            let Some(reduced) = eta_reduce(&db.types, fields[0], &left_off) else {
                let message = "to derive this, the newtype's field must end with its last parameter";
                return Err(Diagnostic::new(span, message));
            };
            vec![reduced]
        }
    };
    let mut needs: Vec<_> = subjects.into_iter().map(|subject| db.types.apply(class, &[subject])).collect();
    needs.extend(db.tables.superclasses_of(&mut db.types, scheme.ty));
    Ok(needs)
}

/// A type without its last arguments, if those are these variables and the rest does not mention them.
fn eta_reduce(types: &TypeTable, mut ty: Ty, variables: &[Ty]) -> Option<Ty> {
    for &variable in variables.iter().rev() {
        let Node::App(head, argument) = types.node(ty) else { return None };
        if !types.same(argument, variable) || types.mentions(head, &[variable]) {
            return None;
        }
        ty = head;
    }
    Some(ty)
}

/// The text of a derived instance's method. `functors` are all the instances of `Functor`.
pub(super) fn method_text(
    db: &mut Database,
    functors: &[InstanceId],
    id: InstanceId,
    position: usize,
) -> Checked<String> {
    let Instance { class, span, derivation, .. } = db.tables[id];
    let method = db.tables[class].members[position];
    let name = db.tables[method].name;
    let text = match (derivation.expect("the instance is derived"), name.text) {
        (Derivation::Newtype(_), _) => mapping::newtype_method(db, functors, class, method),
        (Derivation::Stock(data), "fmap") => {
            let shape = Shape::of(db, id, data);
            mapping::fmap(db, &shape)
        }
        (Derivation::Stock(data), "foldr" | "traverse") => {
            let fold = if name.text == "foldr" { Fold::Foldr } else { Fold::Traverse };
            let shape = Shape::of(db, id, data);
            folds::method(db, &shape, fold)
        }
        (Derivation::Stock(data), _) => Some(stock::method(&db.tables, data, name.text)),
    };
    text.ok_or_else(|| Diagnostic::new(span, format!("`{name}` cannot be derived for a type of this shape")))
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

/// A Haskell literal for some text that has no quotation mark.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\"))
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
        (head, method_text(&mut fixture.db, &[], id, 0).ok())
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
