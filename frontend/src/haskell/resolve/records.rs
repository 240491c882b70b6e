//! Translates the construction, update and selection of records. The core language knows fields only by position.

use super::Resolver;
use super::labels::{Label, wildcard_fields};
use crate::haskell::core::{Checked, Clause, ConId, Term, TypeId, VarId};
use crate::haskell::syntax::ast::{Expr, FieldBinding, Fields, Name};
use kontra_cps::{Diagnostic, Span};

/// A field that an update replaces.
struct NewField<'a> {
    selector: VarId,
    value: Term<'a>,
}

impl<'a> Resolver<'a, '_> {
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
        Ok(self.build_named(con, span, &arguments))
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
        let expected = self.fields_of_updated_type(record, fields);
        let labels = self.lookup_labels(fields, &expected)?;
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
        let pattern = self.match_named(con, record_span, &patterns);
        let updated = self.build_named(con, span, &arguments);
        self.plain_clause(&[pattern], updated)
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
