//! What a pass may do with the right-hand side of a binding.

use kontra_cps::support::unknown_variant;
use kontra_cps::{Effect, Operand, Program, Value};

/// Whether computing it can be seen from outside, so that a failure must not be moved across it.
pub(crate) fn is_observable(program: &Program, value: &Value) -> bool {
    match value {
        Value::Primitive(primitive, _) => match primitive.effect() {
            Effect::Writes => true,
            Effect::Cheap | Effect::Pure | Effect::Divides | Effect::Reads => false,
            effect => unknown_variant(effect),
        },
        Value::Foreign(function, _) => program[*function].has_effect(),
        Value::Continuation(..) | Value::Thunk(..) | Value::Construct(..) => false,
        _ => unknown_variant(value),
    }
}

/// Whether it can be dropped when its result is not used.
pub(crate) fn is_removable(program: &Program, value: &Value) -> bool {
    if let Value::Primitive(primitive, arguments) = value
        && primitive.effect() == Effect::Divides
    {
        return matches!(arguments[1].operand, Operand::I64(divisor) | Operand::Int(divisor) if divisor != 0);
    }
    !is_observable(program, value)
}

/// Whether it only makes an object, and computes nothing.
pub(crate) fn only_allocates(value: &Value) -> bool {
    match value {
        Value::Continuation(..) | Value::Thunk(..) | Value::Construct(..) => true,
        Value::Primitive(..) | Value::Foreign(..) => false,
        _ => unknown_variant(value),
    }
}

/// Whether it is a primitive that takes constant time and cannot fail.
pub(crate) fn is_cheap_primitive(value: &Value) -> bool {
    matches!(value, Value::Primitive(primitive, _) if primitive.effect() == Effect::Cheap)
}
