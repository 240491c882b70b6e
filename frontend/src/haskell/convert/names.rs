//! The names that things get in the IR. They are hints for people, and need not be unique.

use super::dictionaries::Dictionary;
use super::sites::Subject;
use crate::haskell::LIBRARY_PREFIX;
use crate::haskell::core::{Database, InstanceId, Origin, Pattern, PatternKind, Tables, VarId};

/// The name of a type or a constructor, with a word for each built-in name that would need backquotes in the IR.
pub(super) fn readable(name: &str) -> String {
    match name {
        "[]" => "List".into(),
        ":" => "Cons".into(),
        "()" => "Unit".into(),
        "->" => "Function".into(),
        "~" => "Equal".into(),
        // A tuple has one part more than it has commas, and two parentheses.
        _ if name.starts_with("(,") => format!("Tuple{}", name.len() - 1),
        _ if name.starts_with('\'') => format!("{}'", readable(&name[1..])),
        _ if name.starts_with('"') => "Symbol".into(),
        _ if name.starts_with(|c: char| c.is_ascii_digit()) => format!("Nat{name}"),
        _ => name.into(),
    }
}

/// The name of a binding. The one that holds the whole of a pattern binding has none in the source.
pub(super) fn binding_name<'a>(tables: &Tables<'a>, var: VarId) -> &'a str {
    match tables[var].name.text {
        "" => "whole",
        name => name,
    }
}

/// The first name that one of some patterns gives to all that it matches.
pub(super) fn subject_name<'a>(tables: &Tables<'a>, patterns: impl Iterator<Item = Pattern<'a>>) -> &'a str {
    for mut pattern in patterns {
        if let PatternKind::Bang(inner) = *pattern.kind {
            pattern = inner;
        }
        if let PatternKind::Bind(var, _) = *pattern.kind {
            return tables[var].name.text;
        }
    }
    "x"
}

/// A name such as `lib.show.List.Int`: that of the definition, and then the types of the instances that it is for.
/// The library's globals get a prefix, so that the user's stand out.
pub(super) fn specialisation_name(db: &Database, subject: Subject, known: &[Option<Dictionary>]) -> String {
    let tables = &db.tables;
    let mut name = String::new();
    let mut types = Vec::new();
    match subject {
        Subject::Var(var) => {
            let variable = &tables[var];
            if tables[variable.module].is_library && !matches!(variable.origin, Origin::Local) {
                name.push_str(LIBRARY_PREFIX);
            }
            name.push_str(binding_name(tables, var));
            if let Origin::InstanceMethod(instance, ..) = variable.origin {
                types.push(instance_name(db, instance));
            }
        }
        Subject::Dictionary(instance) => {
            if tables[tables[instance].module].is_library {
                name.push_str(LIBRARY_PREFIX);
            }
            name.push_str(tables[tables[instance].class].name.text);
            types.push(instance_name(db, instance));
        }
    }

    for dictionary in known {
        if let Some(Dictionary::Instance(instance, _)) = dictionary {
            types.push(instance_name(db, *instance));
        }
    }
    types.dedup();
    for ty in types {
        name.push('.');
        name.push_str(&ty);
    }
    name
}

/// The name of the first type that an instance is for.
fn instance_name(db: &Database, instance: InstanceId) -> String {
    let arguments = db.types.arguments(db.tables[instance].scheme.ty);
    match arguments.first().and_then(|&ty| db.types.head(ty)) {
        Some(id) => readable(db.tables[id].name.text),
        None => "any".into(),
    }
}
