//! Converts terms that need not be evaluated yet, and decides which of them can do without a thunk.

use super::Converter;
use super::builder::Next;
use super::callees::{Argument, Head};
use super::declarations::Holding;
use super::literals::is_short_string;
use super::rows::forces;
use crate::haskell::core::{Checked, ConId, Pattern, Proof, Term, TermKind};
use crate::haskell::syntax::ast::Literal;
use kontra_cps::Atom;
use kontra_cps::support::ensure_sufficient_stack;

impl<'a> Converter<'a, '_> {
    /// A term as a thunk, or as a value that is marked as ready.
    pub(super) fn delay(&mut self, term: Term<'a>) -> Checked<Atom> {
        self.delay_named(term, "t")
    }

    /// Like [`Self::delay`], with a name for the thunk if one is made.
    pub(super) fn delay_named(&mut self, term: Term<'a>, name: &str) -> Checked<Atom> {
        if let TermKind::Cast(inner, cast) = *term.kind
            && matches!(self.db.proof(cast), Proof::Refl)
        {
            return self.delay_named(inner, name);
        }

        // A string or a variable may stand for a thunk already.
        if let TermKind::Literal(Literal::String(bytes)) = *term.kind
            && self.can_be_shared(bytes, term.span)
        {
            return self.shared_string(bytes);
        }
        if matches!(term.kind, TermKind::Var(_) | TermKind::Instance(..))
            && let Some(thunk) = self.callee(term)?.as_thunk()
        {
            return Ok(thunk);
        }

        if let Some(action_type) = self.action_to_rebuild(term)? {
            let action = self.rebuilding_action(term, action_type, Next::Here)?;
            return Ok(Atom::ready(action));
        }
        if self.is_value(term)? {
            let value = self.evaluate(term, Next::Here)?;
            return Ok(Atom::ready(value));
        }
        self.thunk(name, |this, next| this.evaluate(term, next))
    }

    /// The subject of a match, given the first pattern that it meets. What is certain to be evaluated needs no thunk.
    pub(super) fn scrutinee(&mut self, term: Term<'a>, first_pattern: Option<Pattern<'a>>) -> Checked<Atom> {
        let is_forced = first_pattern.is_none_or(|pattern| forces(&self.db.tables, pattern));
        if is_forced && !matches!(term.kind, TermKind::Var(_)) {
            let value = self.evaluate(term, Next::Here)?;
            return Ok(Atom::ready(value));
        }
        self.delay(term)
    }

    /// Whether evaluating a term only allocates.
    fn is_value(&mut self, term: Term<'a>) -> Checked<bool> {
        match *term.kind {
            TermKind::Literal(Literal::String(bytes)) => Ok(is_short_string(bytes)),
            TermKind::Literal(_) | TermKind::List(_) | TermKind::Pack(..) => Ok(true),
            TermKind::Number(_, evidence) => Ok(self.number_type(evidence)?.is_some()),
            TermKind::Function(function) => Ok(function.arity > 0),
            TermKind::Var(_) | TermKind::Instance(..) | TermKind::Con(..) | TermKind::Apply(..) => {
                self.is_value_application(term)
            }
            TermKind::Message(_)
            | TermKind::Case(..)
            | TermKind::Block(_)
            | TermKind::Typed(..)
            | TermKind::TypeApply(..)
            | TermKind::Cast(..)
            | TermKind::Unpack(..) => Ok(false),
        }
    }

    fn is_value_application(&mut self, term: Term<'a>) -> Checked<bool> {
        let callee = self.callee(term)?;
        if callee.is_partial() {
            return Ok(true);
        }
        if let Head::Constructor(con) = callee.head {
            return self.are_strict_fields_values(con, &callee.arguments);
        }
        Ok(callee.as_thunk().is_some_and(|thunk| thunk.ready))
    }

    fn are_strict_fields_values(&mut self, con: ConId, arguments: &[Argument<'a>]) -> Checked<bool> {
        // The dictionaries come first, so the fields line up with the arguments from the end.
        let holdings = self.translator().holdings(con);
        for (argument, holding) in arguments.iter().rev().zip(holdings.into_iter().rev()) {
            let is_ready = match (argument, holding) {
                (_, Holding::Lazy) => true,
                (&Argument::Term(term), Holding::Strict) => ensure_sufficient_stack(|| self.is_value(term))?,
                (&Argument::Term(term), Holding::Raw(_)) => self.raw_literal(term)?.is_some(),
                (Argument::Lazy(_) | Argument::Dictionary(_), _) => false,
            };
            if !is_ready {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
