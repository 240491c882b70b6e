//! Constant folding, with the identities that conversions and casts leave behind.
//!
//!     let x = i64.add(1i64, 2i64) in c                        ~>    c[3i64/x]
//!     let n = i64.to_int(a) in let b = int.to_i64(n) in c     ~>    c[a/b]
//!
//! The interpreter does the arithmetic, so folding cannot disagree with it.
//!
//! Typing is preserved, because a literal has the primitive's result type, and an identity gives an operand that has
//! it. A `cast` by `≡` has already unified its two types, and a `cast` there and back by a witness that has one type
//! ends where it began.

use super::Simplifier;
use kontra_cps::Operand::{I64, Int, Refl};
use kontra_cps::{Atom, Operand, Primitive as P, Value};

/// Whether a primitive gives only 0 or 1.
pub(super) fn is_comparison(primitive: P) -> bool {
    matches!(
        primitive,
        P::I64Eq | P::I64Lt | P::I64Le | P::I64Ult | P::IntEq | P::IntLt | P::IntLe | P::F64Eq | P::F64Lt | P::F64Le
    )
}

/// The primitives on `int` that have a cheaper twin, for when their operands are known to fit an `i64`.
const RAW_TWINS: [(P, P); 4] =
    [(P::IntToF64, P::I64ToF64), (P::IntEq, P::I64Eq), (P::IntLt, P::I64Lt), (P::IntLe, P::I64Le)];

/// The result of a primitive that has a unit for an operand, or the same operand twice. A unary primitive's operand is
/// both `left` and `right`.
fn algebraic_identity(primitive: P, left: Atom, right: Atom) -> Option<Atom> {
    match (primitive, left.operand, right.operand) {
        // The right operand is a unit.
        (P::I64Add | P::I64Sub | P::I64Or | P::I64Xor | P::I64Shl | P::I64Shr | P::I64Ushr, _, I64(0))
        | (P::I64Mul, _, I64(1))
        | (P::I64And, _, I64(-1))
        | (P::IntAdd | P::IntSub, _, Int(0))
        | (P::IntMul, _, Int(1))
        | (P::Cast | P::EqualTrans | P::EqualSym | P::EqualHead | P::EqualArgument, _, Refl)
        | (P::EqualApply, Refl, Refl) => Some(left),

        // The left operand is a unit.
        (P::I64Add, I64(0), _)
        | (P::I64Mul, I64(1), _)
        | (P::IntAdd, Int(0), _)
        | (P::IntMul, Int(1), _)
        | (P::EqualTrans, Refl, _) => Some(right),

        // The operands are the same.
        (P::I64Eq | P::I64Le | P::IntEq | P::IntLe, ..) if left == right => Some(I64(1).into()),
        (P::I64Lt | P::I64Sub | P::I64Xor | P::IntLt, ..) if left == right => Some(I64(0).into()),
        _ => None,
    }
}

impl Simplifier<'_> {
    /// The atom that a value equals. Failing that, the value may be replaced by a cheaper one.
    pub(super) fn fold(&mut self, value: &mut Value) -> Option<Atom> {
        if !self.rules.fold {
            return None;
        }
        if let Value::Construct(constructor, fields) = value
            && fields.is_empty()
        {
            return Some(Operand::Constructor(*constructor).into());
        }
        let Value::Primitive(primitive, arguments) = value else { return None };
        if let Some(literal) = primitive.fold(self.context, arguments) {
            return Some(literal.into());
        }

        let first = *arguments.first()?;
        let last = *arguments.last()?;
        let atom = algebraic_identity(*primitive, first, last).or_else(|| self.round_trip(*primitive, first, last));
        if atom.is_none() {
            self.use_raw_twin(primitive, arguments);
        }
        atom
    }

    /// The value from before a conversion that this primitive undoes.
    #[expect(clippy::wildcard_enum_match_arm, reason = "a primitive that is not named here undoes nothing")]
    fn round_trip(&self, primitive: P, converted: Atom, witness: Atom) -> Option<Atom> {
        match primitive {
            P::IntToI64 => self.as_raw_integer(converted),
            P::F64FromBits => Some(self.made_by(converted, P::F64ToBits)?[0]),
            P::Cast => {
                let &[original, first_witness] = self.made_by(converted, P::Cast)? else { return None };
                let is_inverse_of = |one, other| {
                    self.made_by(one, P::EqualSym) == Some(&[other]) && !self.context.is_polymorphic_witness(other)
                };
                (is_inverse_of(witness, first_witness) || is_inverse_of(first_witness, witness)).then_some(original)
            }
            _ => None,
        }
    }

    /// Replaces a primitive on `int` by its twin in [`RAW_TWINS`], if each operand is known as a raw integer.
    fn use_raw_twin(&mut self, primitive: &mut P, arguments: &mut Vec<Atom>) {
        let Some(&(_, twin)) = RAW_TWINS.iter().find(|(boxed, _)| boxed == primitive) else { return };
        let raw: Option<Vec<_>> = arguments.iter().map(|&argument| self.as_raw_integer(argument)).collect();
        let Some(raw) = raw else { return };
        // The new uses are counted first, so that releasing the conversions does not drop their operands.
        for &argument in &raw {
            self.uses.add(argument);
        }
        *primitive = twin;
        for argument in std::mem::replace(arguments, raw) {
            self.release(argument);
        }
    }

    /// The arguments of the primitive that made an atom.
    fn made_by(&self, atom: Atom, wanted: P) -> Option<&[Atom]> {
        let Value::Primitive(primitive, arguments) = self.value(atom)? else { return None };
        (*primitive == wanted).then_some(arguments)
    }

    /// The raw integer that an `int` is known to equal.
    fn as_raw_integer(&self, atom: Atom) -> Option<Atom> {
        if let Int(literal) = atom.operand {
            return Some(I64(literal).into());
        }
        Some(self.made_by(atom, P::I64ToInt)?[0])
    }
}
