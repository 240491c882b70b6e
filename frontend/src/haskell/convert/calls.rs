//! Converts applications. A saturated call of something known takes all its arguments at once.

use super::Converter;
use super::builder::Next;
use super::callees::{Argument, Callee, Head};
use super::declarations::Holding;
use crate::haskell::core::{Checked, ConId};
use kontra_cps::{Atom, ConstructorId, Operand};

impl<'a> Converter<'a, '_> {
    pub(super) fn apply(&mut self, callee: Callee<'a>, next: Next) -> Checked<Atom> {
        if callee.is_partial() {
            return self.partial_application(callee, next);
        }

        // The head takes its own arguments at once, and its result takes the others one at a time.
        let Callee { head, arity, mut arguments } = callee;
        let extra = arguments.split_off(arity);
        let next_with = |remaining: usize| if remaining == 0 { next } else { Next::Here };
        let mut value = self.saturated_call(head, &arguments, next_with(extra.len()))?;
        for (position, argument) in extra.iter().enumerate() {
            let thunk = self.delay_argument(argument)?;
            value = self.builder.call(value, vec![thunk], next_with(extra.len() - position - 1));
        }
        Ok(value)
    }

    /// A function that takes the missing arguments one at a time, and then makes the call.
    fn partial_application(&mut self, callee: Callee<'a>, next: Next) -> Checked<Atom> {
        let Callee { head, arity, arguments } = callee;
        // A function of one parameter is curried as it stands.
        if let Head::Function(function) = head
            && arity == 1
        {
            return Ok(self.builder.give(function.into(), next));
        }

        // The given arguments are delayed out here, so that all the calls share them.
        let given = self.delay_arguments(&arguments)?;
        self.curried(arity - given.len(), given, next, |this, thunks, next| {
            let arguments: Vec<_> = thunks.into_iter().map(Argument::Lazy).collect();
            this.saturated_call(head, &arguments, next)
        })
    }

    fn saturated_call(&mut self, head: Head<'a>, arguments: &[Argument<'a>], next: Next) -> Checked<Atom> {
        match head {
            Head::Unknown(function) => {
                debug_assert!(arguments.is_empty());
                self.evaluate_argument(&function, next)
            }
            Head::Method { dictionary, class, field } => {
                debug_assert!(arguments.is_empty());
                self.select(&dictionary, class, field, next)
            }
            Head::Function(function) => {
                let thunks = self.delay_arguments(arguments)?;
                Ok(self.builder.call(function.into(), thunks, next))
            }
            Head::Constructor(con) => self.construction(con, arguments, next),
            Head::Inline(import) => self.foreign_call(import, arguments, next),
        }
    }

    fn construction(&mut self, con: ConId, arguments: &[Argument<'a>], next: Next) -> Checked<Atom> {
        let constructor = self.translator().constructor(con);
        let typing = self.db.constructor_typing(con);
        let holdings = self.translator().holdings(con);
        let (dictionaries, own) = arguments.split_at(typing.scheme.context.len());
        debug_assert_eq!(own.len(), holdings.len());

        // A constructor builds only the type that its equalities fix, so each of its witnesses is trivial.
        let mut fields = vec![Operand::Refl.into(); typing.equalities.len()];
        for dictionary in dictionaries {
            fields.push(self.delay_argument(dictionary)?);
        }
        for (argument, holding) in own.iter().zip(holdings) {
            let field = match holding {
                Holding::Lazy => self.delay_argument(argument)?,
                Holding::Strict => self.evaluate_argument(argument, Next::Here)?,
                Holding::Raw(wrapper) => self.unbox_argument(argument, wrapper)?,
            };
            fields.push(field);
        }
        let value = self.builder.construct(constructor, fields);
        Ok(self.builder.give(value, next))
    }

    fn delay_arguments(&mut self, arguments: &[Argument<'a>]) -> Checked<Vec<Atom>> {
        // A call adds its continuation.
        let mut thunks = Vec::with_capacity(arguments.len() + 1);
        for argument in arguments {
            thunks.push(self.delay_argument(argument)?);
        }
        Ok(thunks)
    }

    pub(super) fn delay_argument(&mut self, argument: &Argument<'a>) -> Checked<Atom> {
        match argument {
            Argument::Term(term) => self.delay(*term),
            Argument::Lazy(thunk) => Ok(*thunk),
            Argument::Dictionary(dictionary) => self.delay_dictionary(dictionary),
        }
    }

    pub(super) fn evaluate_argument(&mut self, argument: &Argument<'a>, next: Next) -> Checked<Atom> {
        match argument {
            Argument::Term(term) => self.evaluate(*term, next),
            Argument::Lazy(thunk) => Ok(self.builder.force(*thunk, next)),
            Argument::Dictionary(dictionary) => self.evaluate_dictionary(dictionary, next),
        }
    }

    /// The raw number in an `Int`, a `Char` or a `Double`. A literal is never boxed to begin with.
    pub(super) fn unbox_argument(&mut self, argument: &Argument<'a>, wrapper: ConstructorId) -> Checked<Atom> {
        if let Argument::Term(term) = *argument
            && let Some(literal) = self.raw_literal(term)?
            && literal.wrapper == wrapper
        {
            return Ok(literal.contents.into());
        }
        let value = self.evaluate_argument(argument, Next::Here)?;
        Ok(self.builder.open_wrapper(value, wrapper))
    }
}
