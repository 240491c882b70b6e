//! Cheap eagerness: a thunk that would only allocate, or do a little arithmetic that cannot fail, is evaluated at once.
//!
//!     let lazy t(r) = (let n = i64.add(a, 1i64) in let x = Int(n) in r(x)) in c
//!     ~>    let n = i64.add(a, 1i64) in let x = Int(n) in c[&x/t]
//!
//! What comes out of a polymorphic thunk must generalise too. So its thunks become `poly lazy`, and it may not hold
//! anything that cannot: a `case`, or a primitive that gives a word.

use super::Simplifier;
use super::variable::Frame;
use crate::analysis::effects::is_removable;
use kontra_cps::support::unknown_variant;
use kontra_cps::{Atom, Binding, Command, CommandId, Effect, Pattern, Type, Value, Var};

/// The most commands that are run speculatively. There is no limit at the top level, where allocation costs nothing.
const MAX_STEPS: usize = 10;

/// The body of a thunk that is a straight line of cheap commands.
struct CheapPath {
    /// The last command, which returns.
    exit: CommandId,
    /// What it returns, seen as a thunk.
    outcome: Atom,
    /// The thunks that are bound on the way.
    thunks: Vec<Var>,
}

impl Simplifier<'_> {
    /// Puts the body of a cheap thunk in front of its scope. Tells whether it did, and so `id` needs another visit.
    pub(super) fn evaluate_early(&mut self, id: CommandId, var: Var, value: &Value, scope: CommandId) -> bool {
        let Value::Thunk(result, start) = *value else { return false };
        if !self.rules.eager || !self.context.is_pure() || self.context.is_opaque(var) || self.context.is_weak(var) {
            return false;
        }
        let Some(path) = self.cheap_path(var, result, start) else { return false };
        if self.context.is_weak(path.outcome) {
            return false;
        }

        if self.context.is_poly(var) {
            for thunk in path.thunks {
                self.context.set_poly(thunk, true);
            }
        }
        self.alias(var, path.outcome);
        self.release(path.outcome);
        self.context.move_command(scope, path.exit);
        self.context.move_command(start, id);
        true
    }

    fn is_at_top_level(&self) -> bool {
        self.place.frame == Frame::TOP_LEVEL
    }

    fn cheap_path(&self, thunk: Var, result: Var, start: CommandId) -> Option<CheapPath> {
        let mut thunks = Vec::new();
        let mut id = start;
        let mut steps = 0;
        while steps <= MAX_STEPS {
            let command = &self.context[id];
            id = match command {
                Command::Jump(target, arguments) if self.resolve(*target) == result.into() => {
                    return Some(CheapPath { exit: id, outcome: Atom::ready(self.resolve(arguments[0])), thunks });
                }
                Command::Force(other, next) if self.resolve(*next) == result.into() => {
                    return Some(CheapPath { exit: id, outcome: self.resolve(*other), thunks });
                }
                Command::Let(_, rest) | Command::LetRec(_, rest) => {
                    for binding in command.bindings() {
                        if !self.can_speculate(binding, thunk) {
                            return None;
                        }
                        if matches!(binding.value, Value::Thunk(..)) {
                            thunks.push(binding.var);
                        }
                    }
                    *rest
                }
                // Taking a product apart cannot fail.
                Command::Case(_, arms) => {
                    let [arm] = &arms[..] else { return None };
                    let Pattern::Constructor(constructor, _) = arm.pattern else { return None };
                    if !self.context.is_product(constructor) || self.is_at_top_level() || self.context.is_poly(thunk) {
                        return None;
                    }
                    arm.body
                }
                Command::Jump(..) | Command::Force(..) | Command::Raise(_) | Command::Catch(_) => return None,
                _ => unknown_variant(command),
            };
            if !self.is_at_top_level() {
                steps += 1;
            }
        }
        None
    }

    /// Whether a binding can be made before it is known that the thunk around it is needed.
    fn can_speculate(&self, binding: &Binding, thunk: Var) -> bool {
        match binding.value {
            Value::Primitive(primitive, _) => {
                let is_safe_division = primitive.effect() == Effect::Divides
                    && *primitive.result() == Type::I64
                    && is_removable(self.context, &binding.value);
                let is_cheap = primitive.effect() == Effect::Cheap || is_safe_division;
                let must_generalise = self.context.is_poly(thunk) && primitive.result().variable_count() > 0;
                // At the top level, an object that held the computed value could not be laid out at compile time.
                is_cheap && !must_generalise && !self.is_at_top_level()
            }
            Value::Continuation(..) => !self.context.is_local(binding.var),
            Value::Thunk(..) | Value::Construct(..) => true,
            Value::Foreign(..) => false,
            _ => unknown_variant(&binding.value),
        }
    }
}
