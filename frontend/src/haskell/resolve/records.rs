//! Translates the construction, update and selection of records. The core language knows fields only by position.

use super::Resolver;
use super::labels::{is_label_in_scope, wildcard_fields};
use crate::haskell::core::{Checked, Clause, ConId, Entity, Namespace, Origin, Term, TypeId, VarId};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::{Expr, FieldBinding, Fields, Name};
use kontra_cps::{Diagnostic, Span};

/// What the name of a field refers to.
#[derive(Clone, Copy, PartialEq)]
struct Label {
    selector: VarId,
    /// The type that has the field.
    data: TypeId,
}

/// A field that an update replaces.
struct NewField<'a> {
    selector: VarId,
    value: Term<'a>,
}

impl<'a> Resolver<'a, '_> {
    // Labels

    /// What a field's name refers to. Local variables do not shadow a label, so they are not searched.
    fn lookup_label(&mut self, name: Name<'a>) -> Checked<Label> {
        let entity = self.tables.lookup(self.module, Namespace::Value, name, std::iter::empty())?;
        if let Entity::Var(selector) = entity
            && let Origin::Selector(data) = self.tables[selector].origin
        {
            return Ok(Label { selector, data });
        }
        Err(Diagnostic::new(name.span, format!("`{name}` is not a field of a record")))
    }

    /// The same, but under `DisambiguateRecordFields` a name first means one of `expected`, however that is imported.
    fn lookup_label_among(&mut self, name: Name<'a>, expected: &[VarId]) -> Checked<Label> {
        if name.qualifier.is_none()
            && self.has(Extension::DisambiguateRecordFields)
            && let Some(&selector) = expected.iter().find(|&&own| self.tables[own].name.text == name.text)
            && is_label_in_scope(self.tables, self.module, selector)
            && let Origin::Selector(data) = self.tables[selector].origin
        {
            return Ok(Label { selector, data });
        }
        self.lookup_label(name)
    }

    /// The label of each field, in the order that they are written. None may come twice.
    fn lookup_labels(&mut self, fields: &[FieldBinding<'a>], expected: &[VarId]) -> Checked<Vec<Label>> {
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

    // Construction and update

    /// `subject {label = value}`
    pub(super) fn record(&mut self, span: Span, subject: Expr<'a>, fields: Fields<'a>) -> Checked<Term<'a>> {
        if let Some(name) = subject.as_constructor() {
            // A `..` takes only local variables, since the name of a field otherwise means its selector.
            let mut implied = wildcard_fields(self.tables, self.module, subject, fields);
            implied.retain(|field| self.scopes.get(field.label.text).is_some());
            return self.construction(span, name, &[fields.named, &implied].concat());
        }
        match fields.wildcard {
            Some(wildcard) => Err(Diagnostic::new(wildcard, "an update cannot have a `..`")),
            None => self.update(span, subject, fields.named),
        }
    }

    fn construction(&mut self, span: Span, name: Name<'a>, fields: &[FieldBinding<'a>]) -> Checked<Term<'a>> {
        let con = self.lookup_constructor(name)?;
        let mut arguments = Vec::new();
        for (position, field) in self.fields_by_position(con, fields)?.into_iter().enumerate() {
            arguments.push(match field {
                Some(value) => self.expression(value),
                None => self.missing_field(span, con, position)?,
            });
        }
        Ok(self.construct(con, span, &arguments))
    }

    /// The value of a field that a construction leaves out. It fails if it is ever evaluated.
    fn missing_field(&mut self, span: Span, con: ConId, position: usize) -> Checked<Term<'a>> {
        // `C {}` is valid even if the fields of `C` have no labels.
        let label = match self.tables[con].labels.get(position) {
            Some(&selector) => self.tables[selector].name.text,
            None => "",
        };
        if self.tables[con].is_strict[position] {
            return Err(Diagnostic::new(span, format!("the strict field `{label}` is missing")));
        }
        self.tables.warnings.push(Diagnostic::new(span, format!("the field `{label}` is missing")));
        let message = self.tables.text(&format!("{{}}: Missing field in record construction {label}"));
        Ok(self.call_with_message("missingField", span, message))
    }

    /// `r {b = e}` becomes `case r of C a _ c -> C a e c`, with a clause for each constructor that has the fields.
    fn update(&mut self, span: Span, record: Expr<'a>, fields: &[FieldBinding<'a>]) -> Checked<Term<'a>> {
        let labels = self.lookup_labels(fields, &[])?;
        let Some(&Label { data, .. }) = labels.first() else {
            return Err(Diagnostic::new(span, "an update must give some field"));
        };
        let record = self.expression(record);
        let mut new_fields = Vec::new();
        for (label, field) in labels.iter().zip(fields) {
            new_fields.push(NewField { selector: label.selector, value: self.expression(field.value) });
        }

        let mut clauses = Vec::new();
        for con in self.tables[data].constructors.clone() {
            let has_all_fields = new_fields.iter().all(|field| self.tables[con].labels.contains(&field.selector));
            if has_all_fields {
                clauses.push(self.update_clause(span, record.span, con, &new_fields));
            }
        }
        if clauses.is_empty() {
            return Err(Diagnostic::new(span, "no constructor has all these fields"));
        }
        Ok(self.generated_case(span, "record update", record, &clauses))
    }

    /// The clause that takes one constructor apart, and builds it again with the new fields.
    fn update_clause(&mut self, span: Span, record_span: Span, con: ConId, new_fields: &[NewField<'a>]) -> Clause<'a> {
        let mut patterns = Vec::new();
        let mut arguments = Vec::new();
        for &selector in self.tables[con].labels {
            if let Some(field) = new_fields.iter().find(|field| field.selector == selector) {
                patterns.push(self.wildcard(span));
                arguments.push(field.value);
            } else {
                let kept = self.temporary(self.tables[selector].name.text, span);
                patterns.push(kept.pattern);
                arguments.push(kept.term);
            }
        }
        let pattern = self.constructor_pattern(con, record_span, &patterns);
        self.plain_clause(&[pattern], self.construct(con, span, &arguments))
    }

    // Selection

    /// The definition of a selector of a data type: `\case C _ x _ -> x`, for each constructor that has the field.
    pub(crate) fn selector(&mut self, selector: VarId, data: TypeId) -> Term<'a> {
        let Name { text: label, span, .. } = self.tables[selector].name;
        let field = self.temporary(label, span);
        let constructors = &self.tables[data].constructors;

        let mut clauses = Vec::new();
        for &con in constructors {
            let labels = self.tables[con].labels;
            let Some(position) = labels.iter().position(|&own| own == selector) else { continue };
            let mut patterns = vec![self.wildcard(span); labels.len()];
            patterns[position] = field.pattern;
            let pattern = self.constructor_pattern(con, span, &patterns);
            clauses.push(self.plain_clause(&[pattern], field.term));
        }

        // One more clause fails for the constructors that lack the field.
        if clauses.len() < constructors.len() {
            let message = self.tables.text(&format!("No match in record selector {label}"));
            let failure = self.call_with_message("missingSelector", span, message);
            clauses.push(self.plain_clause(&[self.wildcard(span)], failure));
        }
        self.generated_function(span, label, &clauses)
    }
}
