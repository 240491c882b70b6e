//! Translates the clauses of functions and of `case`, with their guards.

use super::Resolver;
use crate::haskell::core::{Body, Clause, Match, Term, TermKind};
use crate::haskell::syntax::ast::{self, GuardedExpr, Name, Statement};
use kontra_cps::Diagnostic;

impl<'a> Resolver<'a, '_> {
    /// The term that the equations of a function or a variable define. There must be at least one.
    pub(crate) fn definition(&mut self, name: Name<'a>, equations: &[ast::Clause<'a>]) -> Term<'a> {
        let subject = self.tables.text(&format!("function {name}"));
        let function = self.clauses(subject, equations);

        // A variable with guards or a `where` stays a match, of no arguments.
        if function.arity == 0
            && let Body::Result(term) = *function.clauses[0].body
        {
            return term;
        }
        let span = equations[0].span.to(equations[equations.len() - 1].span);
        self.tables.term(span, TermKind::Function(function))
    }

    /// Translates the clauses of one match. `subject` is what messages call it, such as "function f".
    pub(super) fn clauses(&mut self, subject: &'a str, written: &[ast::Clause<'a>]) -> Match<'a> {
        // Only a `case` or a `\case` can have no clauses, and they match one value.
        let arity = written.first().map_or(1, |clause| clause.patterns.len());
        let mut clauses = Vec::new();
        for clause in written {
            if clause.patterns.len() != arity {
                let message = format!("the equations of {subject} have different numbers of arguments");
                let fault = Diagnostic::new(clause.span, message);
                self.tables.errors.push(fault.label(written[0].span, format!("this one has {arity}")));
            }
            clauses.push(self.clause(clause));
        }
        Match { arity, clauses: self.tables.slice(&clauses), subject, is_written: true, scrutinees: None }
    }

    fn clause(&mut self, clause: &ast::Clause<'a>) -> Clause<'a> {
        self.in_new_scope(|this| {
            let site = this.new_binding_site();
            let mut patterns = Vec::new();
            for &pattern in clause.patterns {
                patterns.push(this.outermost_pattern(pattern, site));
            }
            let body = this.with_declarations(clause.where_declarations, |this| this.right_sides(clause.results));
            Clause { patterns: this.tables.slice(&patterns), body, span: clause.span }
        })
    }

    /// A body that tries the right sides of a clause in order.
    pub(super) fn right_sides(&mut self, results: &[GuardedExpr<'a>]) -> &'a Body<'a> {
        let mut bodies = Vec::new();
        for &GuardedExpr { guards, expr } in results {
            bodies.push(self.with_guards(guards, |this| this.result(expr)));
        }

        let mut rest = bodies.pop().expect("a clause has a right side");
        for body in bodies.into_iter().rev() {
            rest = self.tables.body(Body::Either(body, rest));
        }
        rest
    }

    /// A body that fails unless all the guards pass. What they bind is in scope while `inside` is translated.
    pub(super) fn with_guards(
        &mut self,
        guards: &[Statement<'a>],
        inside: impl FnOnce(&mut Self) -> &'a Body<'a>,
    ) -> &'a Body<'a> {
        let Some((&guard, later_guards)) = guards.split_first() else { return inside(self) };
        self.in_new_scope(|this| match guard {
            Statement::Let(declarations) => {
                this.with_declarations(declarations, |this| this.with_guards(later_guards, inside))
            }
            Statement::Bind(pattern, scrutinee) => {
                // The scrutinee goes first, because it does not see the variables of the pattern.
                let scrutinee = this.expression(scrutinee);
                let pattern = this.lone_pattern(pattern);
                let rest = this.with_guards(later_guards, inside);
                this.tables.body(Body::Guard(pattern, scrutinee, rest))
            }
            Statement::Rec(..) => unreachable!("only a `do` block has a `rec`"),
            Statement::Expr(written) => {
                let condition = this.expression(written);
                let rest = this.with_guards(later_guards, inside);
                // Leaving such a guard out shows later phases that the body cannot fail.
                if this.is_always_true(condition) {
                    return rest;
                }
                let pattern = this.constructor_pattern(this.tables.known_con("True"), written.span, &[]);
                this.tables.body(Body::Guard(pattern, condition, rest))
            }
        })
    }

    fn is_always_true(&self, condition: Term<'a>) -> bool {
        match *condition.kind {
            TermKind::Var(var) => var == self.tables.known_var("otherwise"),
            TermKind::Con(con, _) => con == self.tables.known_con("True"),
            _ => false,
        }
    }
}
