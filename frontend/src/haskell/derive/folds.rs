//! Derives `foldr` and `traverse`, which visit each occurrence of a type variable with `h`, from left to right.

use super::{Shape, as_tuple, construction, tuple_constructor};
use crate::haskell::core::Database;
use crate::unify::{Node, Ty};

#[derive(Clone, Copy)]
pub(super) enum Fold {
    /// A visit takes a value, and the result `z` for all that follows it.
    Foldr,
    /// A visit takes a value, and gives an action that rebuilds it.
    Traverse,
}

impl Fold {
    /// What a visit takes besides the value.
    fn accumulator(self) -> &'static str {
        match self {
            Self::Foldr => "z",
            Self::Traverse => "",
        }
    }
}

/// The text of the method. There is none if the variable occurs anywhere but in tuples and in last arguments of types.
pub(super) fn method(db: &Database, shape: &Shape, fold: Fold) -> Option<String> {
    let visitor = Visitor { db, variable: *shape.left_off.first()?, fold };
    let mut arms = Vec::new();
    for (tag, fields) in shape.constructors.iter().enumerate() {
        let body = visitor.visit_fields(&format!("C'{tag}"), fields)?;
        arms.push(format!("{} -> {body}", construction(tag, fields.len(), "a")));
    }
    Some(format!("f h {} x = case x of {{{}}}", fold.accumulator(), arms.join("; ")))
}

struct Visitor<'v, 'a> {
    db: &'v Database<'a>,
    variable: Ty,
    fold: Fold,
}

impl Visitor<'_, '_> {
    /// The function that visits a value of a type.
    fn visit(&self, ty: Ty) -> Option<String> {
        let types = &self.db.types;
        if !types.mentions(ty, &[self.variable]) {
            return Some(match self.fold {
                Fold::Foldr => "(\\_ z -> z)".into(),
                Fold::Traverse => "pure".into(),
            });
        }
        if let Some(parts) = as_tuple(self.db, ty) {
            let names: Vec<_> = (0..parts.len()).map(|n| format!("a{n}")).collect();
            let body = self.visit_fields(&tuple_constructor(parts.len()), &parts)?;
            return Some(format!("(\\({}) {} -> {body})", names.join(", "), self.fold.accumulator()));
        }
        let Node::App(head, argument) = types.node(ty) else { return Some("h".into()) };
        if types.mentions(head, &[self.variable]) {
            return None;
        }
        let inner = self.visit(argument)?;
        Some(match self.fold {
            Fold::Foldr => format!("(\\x z -> foldr {inner} z x)"),
            Fold::Traverse => format!("(traverse {inner})"),
        })
    }

    /// The term that visits the fields of a constructor, which are called `a0`, `a1` and so on.
    fn visit_fields(&self, constructor: &str, fields: &[Ty]) -> Option<String> {
        let mut visits = Vec::new();
        for (n, &field) in fields.iter().enumerate() {
            visits.push(format!("{} a{n}", self.visit(field)?));
        }
        let mut text;
        match self.fold {
            Fold::Foldr => {
                text = "z".to_owned();
                for visit in visits.iter().rev() {
                    text = format!("{visit} ({text})");
                }
            }
            Fold::Traverse => {
                text = format!("pure {constructor}");
                for visit in &visits {
                    text += &format!(" <*> {visit}");
                }
            }
        }
        Some(text)
    }
}
