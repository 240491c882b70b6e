//! The shapes of algebraic identity that the arithmetic mutants share.

use crate::site::{Fired, Site};
use kontra::ir::{Atom, Primitive};

impl Site<'_> {
    /// The `x` of `primitive(x, x)`, if it is a variable.
    pub fn repeated_operand(&self, primitive: Primitive) -> Option<Atom> {
        let [x, y] = self.operands(primitive)?;
        if x == y && x.var().is_some() { Some(x) } else { None }
    }

    /// The `x` of `primitive(x, constant)`.
    pub fn operand_with(&self, primitive: Primitive, constant: Atom) -> Option<Atom> {
        let [x, y] = self.operands(primitive)?;
        if y == constant { Some(x) } else { None }
    }

    /// `primitive(x, identity)` becomes `x`.
    pub fn drop_identity(&mut self, primitive: Primitive, identity: Atom) -> Fired {
        self.forward(self.operand_with(primitive, identity)?)
    }

    /// `outer(inner(x, y), y)` becomes `x`.
    pub fn cancel(&mut self, outer: Primitive, inner: Primitive) -> Fired {
        let [result, y] = self.operands(outer)?;
        let [x, inner_y] = self.operands_of(result, inner)?;
        if y == inner_y { self.forward(x) } else { None }
    }

    /// `outer(inner(x))` becomes `x`.
    pub fn cancel_unary(&mut self, outer: Primitive, inner: Primitive) -> Fired {
        let [result] = self.operands(outer)?;
        let [x] = self.operands_of(result, inner)?;
        self.forward(x)
    }

    /// The `x` and `y` of `primitive(conversion(x), conversion(y))`.
    pub fn converted_operands(&self, primitive: Primitive, conversion: Primitive) -> Option<[Atom; 2]> {
        let [left, right] = self.operands(primitive)?;
        let [x] = self.operands_of(left, conversion)?;
        let [y] = self.operands_of(right, conversion)?;
        Some([x, y])
    }
}
