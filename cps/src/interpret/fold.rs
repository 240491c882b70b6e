//! Constant folding. It runs the interpreter's own primitives, so the two cannot disagree.

use super::datum::Datum;
use super::{Host, Scalar, primitives};
use crate::{Atom, Effect, Foreign, Operand, Primitive, Program};
use dashu_int::ops::BitTest;

/// Longer integers are not folded, since a chain of multiplications or shifts could make them grow without bound.
const MAX_FOLDED_BITS: usize = 4096;

impl Primitive {
    /// The result on these arguments, if they are literals, and it is a number that is quick to compute.
    pub fn fold(self, program: &mut Program, arguments: &[Atom]) -> Option<Operand> {
        match self.effect() {
            Effect::Cheap | Effect::Pure | Effect::Divides => {}
            Effect::Reads | Effect::Writes => return None,
        }

        let mut operands = Vec::new();
        for argument in arguments {
            let operand = Datum::literal(program, argument.operand)?;
            if is_too_large(self, &operand) {
                return None;
            }
            operands.push(operand);
        }

        // A call that would stop the program is left to do so when it runs.
        match primitives::apply(self, &operands, &mut NoHost).ok()? {
            Datum::Int(value) => Some(program.integer(value)),
            Datum::I64(value) => Some(Operand::I64(value)),
            Datum::F64(value) => Some(Operand::F64(value.to_bits())),
            Datum::Nothing | Datum::Bytes(_) | Datum::Halt | Datum::Object(_) => None,
        }
    }
}

fn is_too_large(primitive: Primitive, operand: &Datum) -> bool {
    let is_long_integer = matches!(operand, Datum::Int(value) if value.bit_len() > MAX_FOLDED_BITS);
    let is_large_count = matches!(operand, Datum::I64(count) if *count > MAX_FOLDED_BITS as i64);
    is_long_integer || (primitive == Primitive::IntShl && is_large_count)
}

/// The host for primitives that have no effect, and so never use one.
struct NoHost;

impl Host for NoHost {
    fn print(&mut self, _: &str) {
        unreachable!("`print` has an effect, and is not folded")
    }

    fn call(&mut self, _: &Foreign, _: &[Scalar]) -> Result<Scalar<'static>, String> {
        unreachable!("no primitive calls a C function")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fold(primitive: Primitive, operands: &[Operand]) -> Option<Operand> {
        let arguments: Vec<Atom> = operands.iter().map(|&operand| operand.into()).collect();
        primitive.fold(&mut Program::new(), &arguments)
    }

    #[test]
    fn division_rounds_down_and_wraps() {
        assert_eq!(fold(Primitive::I64Div, &[Operand::I64(-7), Operand::I64(2)]), Some(Operand::I64(-4)));
        assert_eq!(fold(Primitive::I64Mod, &[Operand::I64(7), Operand::I64(-2)]), Some(Operand::I64(-1)));
        assert_eq!(fold(Primitive::I64Div, &[Operand::I64(i64::MIN), Operand::I64(-1)]), Some(Operand::I64(i64::MIN)));
    }

    #[test]
    fn what_stops_or_has_an_effect_or_is_huge_is_not_folded() {
        assert_eq!(fold(Primitive::IntQuot, &[Operand::Int(1), Operand::Int(0)]), None);
        assert_eq!(fold(Primitive::Print, &[Operand::Refl, Operand::Int(1)]), None);
        assert_eq!(fold(Primitive::IntShl, &[Operand::Int(1), Operand::I64(5000)]), None);
    }

    #[test]
    fn an_ill_typed_call_is_not_folded() {
        assert_eq!(fold(Primitive::IntAdd, &[Operand::Int(1)]), None);
        assert_eq!(fold(Primitive::IntAdd, &[Operand::Int(1), Operand::I64(1)]), None);
    }
}
