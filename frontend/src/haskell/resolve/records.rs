//! Translates the construction, update and selection of records.

use super::Resolver;
use crate::haskell::core::{ConId, Entity, Namespace, Origin, Term, TermKind, TypeId, VarId};
use crate::haskell::syntax::ast::{Expr, ExprKind, Name};
use kontra_cps::{Diagnostic, Span};

type Fields<'a> = [(Name<'a>, Expr<'a>)];

impl<'a> Resolver<'a, '_> {
    /// The selector that each label names, and its type.
    fn labels(&mut self, fields: &Fields<'a>) -> Result<Vec<(VarId, TypeId)>, Diagnostic> {
        let mut labels = Vec::new();
        for &(name, _) in fields {
            let found = match self.tables.lookup(self.module, Namespace::Value, name, std::iter::empty())? {
                Entity::Var(var) => {
                    if let Origin::Selector(data) = self.tables[var].origin {
                        Some((var, data))
                    } else {
                        None
                    }
                }
                _ => None,
            };
            match found {
                None => return Err(Diagnostic::new(name.span, format!("`{name}` is not a field of a record"))),
                Some(label) if labels.contains(&label) => {
                    return Err(Diagnostic::new(name.span, format!("the field `{name}` is given twice")));
                }
                Some(label) => labels.push(label),
            }
        }
        Ok(labels)
    }

    pub(super) fn by_position(&mut self, con: ConId, fields: &Fields<'a>) -> Result<Vec<Option<Expr<'a>>>, Diagnostic> {
        let mut placed = vec![None; self.tables[con].is_strict.len()];
        for ((label, _), &(name, field)) in self.labels(fields)?.into_iter().zip(fields) {
            let position = self.tables[con].labels.iter().position(|&own| own == label);
            let stray = || {
                Diagnostic::new(name.span, format!("the constructor `{}` has no field `{name}`", self.tables[con].name))
            };
            placed[position.ok_or_else(stray)?] = Some(field);
        }
        Ok(placed)
    }

    pub(super) fn record(
        &mut self,
        span: Span,
        subject: Expr<'a>,
        fields: &Fields<'a>,
    ) -> Result<Term<'a>, Diagnostic> {
        let con = match *subject.kind {
            ExprKind::Name(name) if name.is_constructor() => self.constructor(name)?,
            _ => return self.update(span, subject, fields),
        };
        let mut arguments = Vec::new();
        for (index, field) in self.by_position(con, fields)?.into_iter().enumerate() {
            let label = self.tables[con].labels.get(index).map_or("", |&label| self.tables[label].name.text);
            arguments.push(match field {
                Some(field) => self.expression(field),
                None if self.tables[con].is_strict[index] => {
                    return Err(Diagnostic::new(span, format!("the strict field `{label}` is missing")));
                }
                None => {
                    self.tables.warnings.push(Diagnostic::new(span, format!("the field `{label}` is missing")));
                    let message = self.tables.text(&format!("{{}}: Missing field in record construction {label}"));
                    self.known("missingField", span, &[self.tables.term(span, TermKind::Message(message))])
                }
            });
        }
        Ok(self.construct(con, span, &arguments))
    }

    fn update(&mut self, span: Span, subject: Expr<'a>, fields: &Fields<'a>) -> Result<Term<'a>, Diagnostic> {
        let labels = self.labels(fields)?;
        let &(_, data) = labels.first().ok_or_else(|| Diagnostic::new(span, "an update must give some field"))?;
        let (subject, mut rows) = (self.expression(subject), Vec::new());
        let values: Vec<_> = fields.iter().map(|&(_, field)| self.expression(field)).collect();
        for con in self.tables[data].constructors.clone() {
            let own = self.tables[con].labels;
            if labels.iter().all(|(label, _)| own.contains(label)) {
                let field = |&label: &VarId| match labels.iter().position(|&(updated, _)| updated == label) {
                    Some(at) => (self.wild(span), values[at]),
                    None => self.temporary(self.tables[label].name.text, span),
                };
                let (patterns, terms): (Vec<_>, Vec<_>) = own.iter().map(field).unzip();
                rows.push(([self.con_pattern(con, subject.span, &patterns)], self.construct(con, span, &terms)));
            }
        }
        if rows.is_empty() {
            return Err(Diagnostic::new(span, "no constructor has all these fields"));
        }
        let rows: Vec<_> = rows.iter().map(|(pattern, result)| (&pattern[..], *result)).collect();
        Ok(self.tables.term(span, TermKind::Case(subject, self.plain_match("record update", &rows))))
    }

    pub(crate) fn selector(&mut self, label: VarId, data: TypeId) -> Term<'a> {
        let (Name { text, span, .. }, mut rows) = (self.tables[label].name, Vec::new());
        let (pattern, result) = self.temporary(text, span);
        for &con in self.tables[data].constructors.iter().filter(|&&con| self.tables[con].labels.contains(&label)) {
            let fields: Vec<_> = self.tables[con]
                .labels
                .iter()
                .map(|&own| if own == label { pattern } else { self.wild(span) })
                .collect();
            rows.push(([self.con_pattern(con, span, &fields)], result));
        }
        if rows.len() < self.tables[data].constructors.len() {
            let message = self
                .tables
                .term(span, TermKind::Message(self.tables.text(&format!("No match in record selector {text}"))));
            rows.push(([self.wild(span)], self.known("missingSelector", span, &[message])));
        }
        let rows: Vec<_> = rows.iter().map(|(pattern, result)| (&pattern[..], *result)).collect();
        self.tables.term(span, TermKind::Function(self.plain_match(text, &rows)))
    }
}
