//! Cheap eagerness: a thunk that would only allocate, or do a little arithmetic that cannot fail, is evaluated at once.
//!
//!     let lazy t(r) = (let n = i64.add(a, 1i64) in let x = Int(n) in r(x)) in c
//!     ~>    let n = i64.add(a, 1i64) in let x = Int(n) in c[&x/t]
//!
//! What comes out of a polymorphic thunk must generalise too. So its thunks become `poly lazy`, and it may not hold
//! anything that cannot: a `case`, or a primitive that gives a word.

use super::Simplifier;
use crate::facts::Marked;
use kontra_cps::*;

/// The most work that is done in case it is needed. At the top level, where objects cost nothing, they do not count.
const MAX_STEPS: usize = 10;

impl Simplifier<'_> {
    /// If it applies, leaves the rewritten command at `id`, to be visited.
    pub(super) fn evaluate_early(&mut self, id: CommandId, var: Var, value: &Value, body: CommandId) -> bool {
        let &Value::Thunk(result, start) = value else { return false };
        let (is_poly, is_top, mut thunks) = (self.program.is_poly(var), self.place.frame == 0, Vec::new());
        let (mut at, mut steps) = (start, 0);
        let value = loop {
            let is_cheap = |binding: &Binding| match &binding.value {
                Value::Primitive(primitive, _) => {
                    let is_total = primitive.effect() == Effect::Cheap
                        || primitive.effect() == Effect::Divides
                            && *primitive.result() == Type::I64
                            && self.is_removable(&binding.value);
                    is_total && !is_top && !(is_poly && primitive.result().variable_count() > 0)
                }
                Value::Foreign(..) => false,
                _ => !self.program.is_local(binding.var),
            };
            at = match (&self.program[at], self.program[at].group()) {
                _ if !self.rules.eager || !self.is_pure || steps > MAX_STEPS => return false,
                (Command::Jump(target, arguments), _) if self.resolve((*target).into()) == result.into() => {
                    break Atom::ready(self.resolve(arguments[0]));
                }
                (&Command::Force(thunk, next), _) if self.resolve(next.into()) == result.into() => {
                    break self.resolve(thunk);
                }
                (_, Some((bindings, rest))) if bindings.iter().all(is_cheap) => {
                    thunks.extend(
                        bindings
                            .iter()
                            .filter(|binding| matches!(binding.value, Value::Thunk(..)))
                            .map(|binding| binding.var),
                    );
                    rest
                }
                (Command::Case(_, arms), _) => match arms[..] {
                    [Arm { pattern: Pattern::Constructor(constructor, _), body, .. }]
                        if self.program.is_product(constructor) && !is_top && !is_poly =>
                    {
                        body
                    }
                    _ => return false,
                },
                _ => return false,
            };
            steps += usize::from(!is_top);
        };
        thunks.into_iter().filter(|_| is_poly).for_each(|thunk| self.program.set_poly(thunk, true));
        self.alias(var, value);
        self.release(value);
        self.program[at] = self.program.take(body);
        self.program[id] = self.program.take(start);
        true
    }
}
