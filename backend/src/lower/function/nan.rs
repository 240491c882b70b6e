//! Keeps Cranelift from changing which NaN an operation gives.
//!
//! The processor follows the rule of docs/ir.md, "Primitives". Cranelift takes any NaN to be as good as another, and
//! has two rewrites that would break the rule.

use super::Lowering;
use cranelift_codegen::ir::{InstBuilder, Value};

impl Lowering<'_> {
    /// `f64.neg`. It is the same machine code as `fneg`, but Cranelift would turn `fneg(x) * fneg(y)` into `x * y`,
    /// whose NaN has the other sign.
    pub(super) fn negate_double(&mut self, double: Value) -> Value {
        let sign_bit = self.builder.ins().f64const(-0.0);
        self.builder.ins().bxor(double, sign_bit)
    }

    /// Follows the load of a double, and emits no code. Cranelift would merge the load into a sum or a product, and
    /// swap the operands if need be, which of two NaNs gives the wrong one.
    pub(super) fn keep_load_apart(&mut self) {
        self.builder.ins().sequence_point();
    }
}
