//! Unwraps the arguments of a foreign import and wraps its result, as its type says.

use super::Converter;
use super::builder::Next;
use super::callees::Argument;
use super::declarations::Boxed;
use crate::haskell::core::{Checked, Crossing};
use kontra_cps::{Arm, Atom, Command, Operand, Pattern, Representation, Var};

/// The form in which a result is passed on.
#[derive(Clone, Copy)]
pub(super) enum Delivery {
    Value,
    /// What an action produces is a thunk.
    Thunk,
}

impl<'a> Converter<'a, '_> {
    /// Evaluates an argument, and takes off its newtypes and its box.
    pub(super) fn marshal_argument(&mut self, argument: &Argument<'a>, crossing: &Crossing) -> Checked<Atom> {
        let wrapper = Boxed::named(crossing.base).map(|boxed| self.translator().box_constructor(boxed));
        if let Some(wrapper) = wrapper
            && crossing.newtypes.is_empty()
        {
            return self.unbox_argument(argument, wrapper);
        }

        let mut value = self.evaluate_argument(argument, Next::Here)?;
        for &newtype in &crossing.newtypes {
            let constructor = self.translator().constructor(newtype);
            value = self.builder.open_wrapper(value, constructor);
        }
        if let Some(wrapper) = wrapper {
            value = self.builder.open_wrapper(value, wrapper);
        } else if crossing.base == "Bool" {
            value = self.bool_to_number(value);
        }
        Ok(value)
    }

    fn bool_to_number(&mut self, value: Atom) -> Atom {
        let join = self.builder.begin_join("n", Representation::I64);
        let mut arms = Vec::new();
        for (name, number) in [("False", 0), ("True", 1)] {
            let constructor = self.translator().known_constructor(name);
            let jump = self.builder.add(Command::Jump(join.continuation, vec![Operand::I64(number).into()]));
            arms.push(Arm::new(Pattern::Constructor(constructor, Vec::new()), jump));
        }
        self.builder.emit(Command::Case(value, arms));
        self.builder.end_join(join)
    }

    /// Puts a result in its box and its newtypes.
    pub(super) fn marshal_result(
        &mut self,
        raw: Atom,
        crossing: &Crossing,
        delivery: Delivery,
        next: Next,
    ) -> Checked<Atom> {
        if crossing.base == "Bool" {
            return self.with_continuation(next, |this, result| this.number_to_bool(raw, crossing, delivery, result));
        }
        let value = if let Some(boxed) = Boxed::named(crossing.base) {
            let wrapper = self.translator().box_constructor(boxed);
            self.builder.construct(wrapper, vec![raw])
        } else if crossing.base == "()" {
            Operand::Constructor(self.translator().known_constructor("()")).into()
        } else {
            raw
        };
        Ok(self.deliver(value, crossing, delivery, next))
    }

    fn number_to_bool(&mut self, number: Atom, crossing: &Crossing, delivery: Delivery, result: Var) -> Checked {
        let mut arms = Vec::new();
        for (pattern, name) in [(Pattern::I64(0), "False"), (Pattern::Default, "True")] {
            let answer = Operand::Constructor(self.translator().known_constructor(name));
            let body = self.nested(|this| Ok(this.deliver(answer.into(), crossing, delivery, Next::To(result))))?;
            arms.push(Arm::new(pattern, body));
        }
        self.builder.emit(Command::Case(number, arms));
        Ok(())
    }

    /// Puts a value in its newtypes, and passes it on.
    fn deliver(&mut self, mut value: Atom, crossing: &Crossing, delivery: Delivery, next: Next) -> Atom {
        for &newtype in crossing.newtypes.iter().rev() {
            let constructor = self.translator().constructor(newtype);
            value = self.builder.construct(constructor, vec![value]);
        }
        match delivery {
            Delivery::Value => self.builder.give(value, next),
            Delivery::Thunk => self.builder.give(Atom::ready(value), next),
        }
    }
}
