//! Finds the fields of a constructor by their names, and those that a `..` stands for.

use super::Resolver;
use crate::haskell::core::{Checked, ConId, Entity, ModuleId, Namespace, Origin, Tables, TypeId, VarId};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::{Expr, ExprKind, FieldBinding, Fields, Name, TypeKind};
use kontra_cps::Diagnostic;

/// What the name of a field refers to.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Label {
    pub(super) selector: VarId,
    /// The type that has the field.
    pub(super) data: TypeId,
}

impl Label {
    fn of(tables: &Tables, selector: VarId) -> Option<Self> {
        let data = match tables[selector].origin {
            Origin::Selector(data) => data,
            _ => tables[*tables.synonyms.owners.get(&selector)?].data,
        };
        Some(Self { selector, data })
    }
}

/// Whether a module has an entity under its name, with any qualifier or with none.
fn is_in_scope(tables: &Tables, module: ModuleId, name: &str, entity: Entity) -> bool {
    let imported = tables[module].imports.iter().map(|import| &*import.names);
    imported.chain([&tables[module].own]).any(|names| names.get(&(entity.namespace(), name)) == Some(&entity))
}

fn is_label_in_scope(tables: &Tables, module: ModuleId, selector: VarId) -> bool {
    is_in_scope(tables, module, tables[selector].name.text, Entity::Var(tables.bearer_of_name(selector)))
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
        Ok(entity) if let Some(con) = tables.as_constructor(entity) => tables[con].labels,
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

impl<'a> Resolver<'a, '_> {
    /// The fields that a name may mean. Of the duplicates in one module, those of a type that is in scope are preferred.
    fn labels_named(&self, name: Name<'a>) -> Vec<Label> {
        let tables = &*self.tables;
        let has_type =
            |label: &Label| is_in_scope(tables, self.module, tables[label.data].name.text, Entity::Type(label.data));
        let mut labels = Vec::new();
        for names in tables.visible(self.module, name.qualifier) {
            let Some(Entity::Var(var)) = names.get(&(Namespace::Value, name.text)) else { continue };
            let selectors = tables.duplicate_fields.get(var).copied().unwrap_or(std::slice::from_ref(var));
            let mut found: Vec<_> = selectors.iter().filter_map(|&selector| Label::of(tables, selector)).collect();
            if found.iter().any(has_type) {
                found.retain(has_type);
            }
            found.retain(|label| !labels.contains(label));
            labels.extend(found);
        }
        labels
    }

    /// What a field's name refers to. Local variables do not shadow a label, so they are not searched.
    pub(super) fn lookup_label(&mut self, name: Name<'a>) -> Checked<Label> {
        let entity = self.tables.lookup(self.module, Namespace::Value, name, std::iter::empty())?;
        match entity {
            Entity::Var(var) if self.tables.duplicate_fields.contains_key(&var) => match self.labels_named(name)[..] {
                [only] => Ok(only),
                _ => {
                    let fault = Diagnostic::new(name.span, format!("`{name}` is a field of several types"));
                    Err(fault.note("say which is meant, by writing the record as `(record :: Type)`"))
                }
            },
            Entity::Var(var) if let Some(label) = Label::of(self.tables, var) => Ok(label),
            _ => Err(Diagnostic::new(name.span, format!("`{name}` is not a field of a record"))),
        }
    }

    /// The same, but under `DisambiguateRecordFields` a name first means one of `expected`, however that is imported.
    fn lookup_label_among(&mut self, name: Name<'a>, expected: &[VarId]) -> Checked<Label> {
        if self.has(Extension::DisambiguateRecordFields)
            && let Some(&selector) = expected.iter().find(|&&own| self.tables[own].name.text == name.text)
            && let Some(label) = Label::of(self.tables, selector)
            && is_label_in_scope(self.tables, self.module, selector)
            && (name.qualifier.is_none() || self.labels_named(name).contains(&label))
        {
            return Ok(label);
        }
        self.lookup_label(name)
    }

    /// The label of each field, in the order that they are written. None may come twice.
    pub(super) fn lookup_labels(&mut self, fields: &[FieldBinding<'a>], expected: &[VarId]) -> Checked<Vec<Label>> {
        let mut labels = Vec::new();
        for field in fields {
            let label = self.lookup_label_among(field.label, expected)?;
            if labels.contains(&label) {
                return Err(Diagnostic::new(field.label.span, format!("the field `{}` is given twice", field.label)));
            }
            labels.push(label);
        }
        Ok(labels)
    }

    /// For each field of a constructor, in the order of its declaration, what is written for it.
    pub(super) fn fields_by_position(
        &mut self,
        con: ConId,
        fields: &[FieldBinding<'a>],
    ) -> Checked<Vec<Option<Expr<'a>>>> {
        let labels = self.lookup_labels(fields, self.tables[con].labels)?;
        let constructor = &self.tables[con];
        let mut by_position = vec![None; constructor.arity()];
        for (label, field) in labels.iter().zip(fields) {
            let Some(position) = constructor.labels.iter().position(|&own| own == label.selector) else {
                let message = format!("the constructor `{}` has no field `{}`", constructor.name, field.label);
                return Err(Diagnostic::new(field.label.span, message));
            };
            by_position[position] = Some(field.value);
        }
        Ok(by_position)
    }

    // Fields of one name, under `DuplicateRecordFields`

    /// The fields that a name may mean for a record, whose type is known if it is written as `(record :: Type)`.
    fn labels_for(&mut self, name: Name<'a>, record: Expr<'a>) -> Vec<Label> {
        if !self.has(Extension::DuplicateRecordFields) {
            return Vec::new();
        }
        let mut labels = self.labels_named(name);
        if let ExprKind::Parenthesised(inner) = *record.kind
            && let ExprKind::Typed(_, ty) = *inner.kind
            && let TypeKind::Con(type_name) = *ty.spine().0.kind
            && let Ok(data) = self.tables.lookup_type(self.module, type_name)
        {
            labels.retain(|label| label.data == data);
        }
        labels
    }

    /// The selector that `function` means in `function record`, if the record's annotation picks one among several.
    pub(super) fn selector_for(&mut self, function: Expr<'a>, record: Expr<'a>) -> Option<VarId> {
        let ExprKind::Name(name) = *function.kind else { return None };
        if name.qualifier.is_none() && self.scopes.get(name.text).is_some() {
            return None;
        }
        match self.labels_for(name, record)[..] {
            [only] if self.labels_named(name).len() > 1 => Some(only.selector),
            _ => None,
        }
    }

    /// The selectors of the type that an update is for, if only one type has all its fields.
    pub(super) fn fields_of_updated_type(&mut self, record: Expr<'a>, fields: &[FieldBinding<'a>]) -> Vec<VarId> {
        let Some((first, others)) = fields.split_first() else { return Vec::new() };
        let mut candidates = self.labels_for(first.label, record);
        for field in others {
            let labels = self.labels_named(field.label);
            candidates.retain(|candidate| labels.iter().any(|label| label.data == candidate.data));
        }
        match candidates[..] {
            [only] => self.tables[only.data].members.clone(),
            _ => Vec::new(),
        }
    }
}
