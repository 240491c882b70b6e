//! Recognises the thunks that only select a field. The collector can evaluate those, and so free the rest of the record
//! (Wadler, "Fixing Some Space Leaks with a Garbage Collector").

use crate::{Command, ConstructorId, Pattern, Program, Value, Var};

/// A thunk of this form, where the last command may also be `r(field)`:
///
/// ```text
/// lazy t(r) = let j(v) = case v of { C(…, field, …) -> force field(r) } in force record(j)
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Selector {
    /// The thunk of the record.
    pub record: Var,
    /// The only constructor of the record's type.
    pub constructor: ConstructorId,
    /// The position of the field.
    pub field: usize,
}

impl Selector {
    /// The selector that a value is, if it is one.
    pub fn of(program: &Program, value: &Value) -> Option<Self> {
        // It forces the record, and does nothing else first.
        let Value::Thunk(result, body) = *value else { return None };
        let Command::Let(ref label, rest) = program[body] else { return None };
        let Command::Force(record, next) = program[rest] else { return None };
        let (&[forced], label_body) = label.value.code()? else { return None };
        if next != label.var {
            return None;
        }

        // It matches the value, which cannot fail.
        let Command::Case(scrutinee, ref arms) = program[label_body] else { return None };
        let arm = arms.first()?;
        let Pattern::Constructor(constructor, ref fields) = arm.pattern else { return None };
        if scrutinee.var() != Some(forced) || program.siblings(constructor).len() != 1 {
            return None;
        }

        // It returns one of the fields.
        let returned = if let Command::Force(thunk, next) = program[arm.body]
            && next == result
        {
            thunk
        } else if program[arm.body].target() == Some(result) {
            *program[arm.body].arguments().first()?
        } else {
            return None;
        };
        let field = fields.iter().position(|&field| returned.var() == Some(field))?;
        Some(Self { record: record.var()?, constructor, field })
    }
}

#[cfg(test)]
mod tests {
    use super::Selector;
    use crate::analysis::testing::program;

    fn selected_field(declaration: &str, arm: &str) -> Option<usize> {
        let thunk = format!("let j(v) = case v of {{ P(x, y) -> {arm} }} in force p(j)");
        let program = program(&format!("{declaration} let lazy t(r) = ({thunk}) in k(t)"));
        Selector::of(&program, &program[program.root()].bindings()[0].value).map(|selector| selector.field)
    }

    #[test]
    fn a_selector_returns_a_field_of_a_record() {
        assert_eq!(selected_field("data P = P(int, lazy int)", "force y(r)"), Some(1));
        assert_eq!(selected_field("data P = P(int, lazy int)", "r(x)"), Some(0));
        assert_eq!(selected_field("data P = P(int, lazy int)", "r(z)"), None);
        assert_eq!(selected_field("data P = P(int, lazy int) | Q", "r(x)"), None);
    }
}
