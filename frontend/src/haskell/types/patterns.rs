//! Checks patterns. What a pattern provides stays in scope until its clause ends.

use super::{Checked, Checker, Proof, Scheme, Ty};
use crate::haskell::tables::ConId;
use crate::haskell::term::{Pattern, PatternKind};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Diagnostic, Span};

impl<'a> Checker<'a> {
    pub(super) fn check_pattern(&mut self, pattern: Pattern<'a>, ty: Ty) -> Checked<Pattern<'a>> {
        let Pattern { kind, span } = pattern;
        let mut inner = |pattern| ensure_sufficient_stack(|| self.check_pattern(pattern, ty));
        let kind = match *kind {
            PatternKind::Wild | PatternKind::Cast(..) => return Ok(pattern),
            PatternKind::Bind(var, rest) => {
                let rest = inner(rest)?;
                self.tables[var].scheme = Some(Scheme::plain(ty));
                self.trace_head(self.tables[var].name.span, ty, 1);
                PatternKind::Bind(var, rest)
            }
            PatternKind::Bang(rest) => PatternKind::Bang(inner(rest)?),
            PatternKind::Lazy(rest) => {
                let level = self.store.level;
                let rest = ensure_sufficient_stack(|| self.check_pattern(rest, ty))?;
                if self.store.level != level {
                    return Err(Diagnostic::new(
                        span,
                        "a lazy pattern cannot match a constructor that hides or refines a type",
                    ));
                }
                PatternKind::Lazy(rest)
            }
            PatternKind::Char(_) => {
                let character = self.known("Char", &[]);
                return self.narrow(span, ty, character, |_| Ok(pattern));
            }
            PatternKind::Number(number, _) => {
                let normal = self.normal_form(ty);
                let constraints = [self.number_constraint(number, normal), self.known("Eq", &[normal])];
                let dictionaries = self.want(&constraints, span);
                return self.narrow(span, ty, normal, |this| {
                    Ok(this.tables.pattern(span, PatternKind::Number(number, dictionaries)))
                });
            }
            PatternKind::Typed(rest, written) => {
                self.check_kind(written, "*")?;
                for name in self.unbound([written]) {
                    self.type_variables.push((name, self.store.meta()));
                }
                let stated = self.translate(written)?;
                return self.narrow(span, ty, stated, |this| this.check_pattern(rest, stated));
            }
            PatternKind::Con(con, _, fields) => return self.constructor_pattern(span, con, fields, ty),
        };
        Ok(self.tables.pattern(span, kind))
    }

    /// A pattern for the type `own`, as one for the scrutinee's type.
    fn narrow(
        &mut self,
        span: Span,
        scrutinee: Ty,
        own: Ty,
        pattern: impl FnOnce(&mut Self) -> Checked<Pattern<'a>>,
    ) -> Checked<Pattern<'a>> {
        self.expect("this pattern", span, own, scrutinee)?;
        let (cast, pattern) = (self.coercion(scrutinee, own), ensure_sufficient_stack(|| pattern(self))?);
        Ok(cast.map_or(pattern, |cast| self.tables.pattern(span, PatternKind::Cast(pattern, cast))))
    }

    fn constructor_pattern(
        &mut self,
        span: Span,
        con: ConId,
        fields: &[Pattern<'a>],
        scrutinee: Ty,
    ) -> Checked<Pattern<'a>> {
        let typing = self.constructor_typing(con);
        let mut substitution = self.store.fresh_for(typing.universals);
        let own =
            self.store.applied(self.tables[con].data, &Vec::from_iter(substitution.iter().map(|&(_, meta)| meta)));
        self.narrow(span, scrutinee, own, |this| {
            let is_probing = this.search.is_probing()
                && (0..typing.universals.len()).any(|at| this.is_refined(this.tables[con].data, at));
            this.store.level += u32::from(
                !is_probing && typing.existentials.len() + typing.equalities.len() + typing.scheme.context.len() > 0,
            );
            substitution.extend(if is_probing {
                this.store.fresh_for(typing.existentials)
            } else {
                this.rigid_for(typing.existentials, this.store.level)
            });
            let mut evidence = Vec::new();
            for &(left, right) in typing.equalities {
                let [left, right] = [left, right].map(|side| this.store.substitute(side, &substitution));
                evidence.push(this.tables.local("p", span));
                let proof = this.tables.arena.alloc(Proof::Given(evidence[evidence.len() - 1]));
                // Where a guess went before, a clash means that the guess was wrong, not that the clause is dead.
                if is_probing || !this.assume(left, right, proof) && this.search.has_guessed() {
                    this.expect("the index of this pattern", span, right, left)?;
                }
            }
            let context: Vec<_> = typing
                .scheme
                .context
                .iter()
                .map(|&constraint| this.store.substitute(constraint, &substitution))
                .collect();
            evidence.extend(this.give(&context, span));
            let mut checked = Vec::new();
            for (&field, &ty) in fields.iter().zip(typing.fields) {
                let ty = this.store.substitute(ty, &substitution);
                checked.push(this.check_pattern(field, ty)?);
            }
            Ok(this
                .tables
                .pattern(span, PatternKind::Con(con, this.tables.slice(&evidence), this.tables.slice(&checked))))
        })
    }
}
