//! Constant folding, with the identities that conversions and casts leave behind.
//!
//!     let x = i64.add(1i64, 2i64) in c                        ~>    c[3i64/x]
//!     let n = i64.to_int(a) in let b = int.to_i64(n) in c     ~>    c[a/b]
//!
//! The interpreter does the arithmetic, so folding cannot disagree with it.

use super::Simplifier;
use kontra_cps::Operand::{I64, Int, Refl};
use kontra_cps::{Atom, Operand, Primitive as P, Value};

pub(super) fn is_comparison(primitive: P) -> bool {
    matches!(
        primitive,
        P::I64Eq | P::I64Lt | P::I64Le | P::I64Ult | P::IntEq | P::IntLt | P::IntLe | P::F64Eq | P::F64Lt | P::F64Le
    )
}

impl Simplifier<'_> {
    /// The arguments of the primitive that made an atom.
    fn made_by(&self, atom: Atom, wanted: P) -> Option<&[Atom]> {
        let Value::Primitive(primitive, arguments) = self.value(atom)? else { return None };
        (*primitive == wanted).then_some(arguments)
    }

    /// The raw integer that an `int` is known to equal.
    fn raw(&self, atom: Atom) -> Option<Atom> {
        if let Int(n) = atom.operand { Some(I64(n).into()) } else { Some(self.made_by(atom, P::I64ToInt)?[0]) }
    }

    /// The atom that a value equals. Failing that, it may be replaced by a cheaper one.
    pub(super) fn fold(&mut self, value: &mut Value) -> Option<Atom> {
        let (primitive, arguments) = match value {
            Value::Construct(constructor, fields) if self.rules.fold && fields.is_empty() => {
                return Some(Operand::Constructor(*constructor).into());
            }
            Value::Primitive(primitive, arguments) if self.rules.fold => (primitive, arguments),
            _ => return None,
        };
        if let Some(result) = primitive.fold(self.program, arguments) {
            return Some(result.into());
        }
        let (&a, &b) = (arguments.first()?, arguments.last()?);
        let cheaper = match (*primitive, a.operand, b.operand) {
            (P::I64Add | P::I64Sub | P::I64Or | P::I64Xor | P::I64Shl | P::I64Shr | P::I64Ushr, _, I64(0)) => {
                return Some(a);
            }
            (P::I64Mul, _, I64(1))
            | (P::I64And, _, I64(-1))
            | (P::IntAdd | P::IntSub, _, Int(0))
            | (P::IntMul, _, Int(1)) => return Some(a),
            (P::I64Add, I64(0), _) | (P::I64Mul, I64(1), _) | (P::IntAdd, Int(0), _) | (P::IntMul, Int(1), _) => {
                return Some(b);
            }
            (P::Cast | P::EqualTrans | P::EqualSym | P::EqualHead | P::EqualArgument, _, Refl)
            | (P::EqualApply, Refl, Refl) => return Some(a),
            (P::EqualTrans, Refl, _) => return Some(b),
            (P::I64Eq | P::I64Le | P::IntEq | P::IntLe, ..) if a == b => return Some(I64(1).into()),
            (P::I64Lt | P::I64Sub | P::I64Xor | P::IntLt, ..) if a == b => return Some(I64(0).into()),
            (P::IntToI64, ..) => return self.raw(a),
            (P::F64FromBits, ..) => return Some(self.made_by(a, P::F64ToBits)?[0]),
            (P::Cast, ..) => {
                let &[inner, there] = self.made_by(a, P::Cast)? else { return None };
                let undoes = |one, other| self.made_by(one, P::EqualSym) == Some(&[other]);
                return (undoes(b, there) || undoes(there, b)).then_some(inner);
            }
            (P::IntToF64, ..) => P::I64ToF64,
            (P::IntEq, ..) => P::I64Eq,
            (P::IntLt, ..) => P::I64Lt,
            (P::IntLe, ..) => P::I64Le,
            _ => return None,
        };
        let raw: Vec<_> = arguments.iter().map(|&argument| self.raw(argument)).collect::<Option<_>>()?;
        raw.iter().for_each(|&argument| _ = self.retain(argument));
        *primitive = cheaper;
        std::mem::replace(arguments, raw).into_iter().for_each(|argument| self.release(argument));
        None
    }
}
