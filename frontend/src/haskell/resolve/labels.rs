//! Finds the fields of a constructor by their names, and those that a `..` stands for.

use crate::haskell::core::{Entity, ModuleId, Namespace, Tables, VarId};
use crate::haskell::syntax::ast::{Expr, ExprKind, FieldBinding, Fields, Name};

/// Whether a field is in scope in a module, with any qualifier or with none.
pub(super) fn is_label_in_scope(tables: &Tables, module: ModuleId, selector: VarId) -> bool {
    let key = (Namespace::Value, tables[selector].name.text);
    let imports = &tables[module].imports;
    tables[selector].module == module
        || imports.iter().any(|import| import.names.get(&key) == Some(&Entity::Var(selector)))
}

/// `label = label`, for each field that the `..` in `constructor {fields}` may stand for. If the constructor is not
/// known, there are none, and the error is left to the translation of the record.
pub(super) fn wildcard_fields<'a>(
    tables: &mut Tables<'a>,
    module: ModuleId,
    constructor: Expr<'a>,
    fields: Fields<'a>,
) -> Vec<FieldBinding<'a>> {
    let Some(span) = fields.wildcard else { return Vec::new() };
    let Some(name) = constructor.as_constructor() else { return Vec::new() };
    let selectors = match tables.lookup(module, Namespace::Value, name, std::iter::empty()) {
        Ok(Entity::Con(con)) => tables[con].labels,
        _ => &[],
    };

    let mut implied = Vec::new();
    for &selector in selectors {
        let label = Name::plain(tables[selector].name.text, span);
        let is_named = fields.named.iter().any(|field| field.label.text == label.text);
        if !is_named && is_label_in_scope(tables, module, selector) {
            let value = Expr { kind: tables.arena.alloc(ExprKind::Name(label)), span };
            implied.push(FieldBinding { label, value });
        }
    }
    implied
}
