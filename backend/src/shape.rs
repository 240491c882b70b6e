//! How the values of a constructor are laid out.

use crate::layout::{CONSTRUCTOR, header};
use kontra_cps::{ConstructorId, Operand, Program, Representation};

pub(crate) fn representation(program: &Program, operand: Operand) -> Representation {
    match operand {
        Operand::Var(var) => program.representation(var),
        Operand::I64(_) => Representation::I64,
        Operand::F64(_) => Representation::F64,
        Operand::Refl => Representation::Proof,
        _ => Representation::Word,
    }
}

/// Tokens and witnesses take no register and no memory.
pub(crate) fn is_erased(program: &Program, operand: Operand) -> bool {
    matches!(representation(program, operand), Representation::World | Representation::Proof)
}

/// The word for an integer, if it fits an immediate.
pub(crate) fn immediate(n: i64) -> Option<i64> {
    n.checked_mul(4)
}

pub(crate) enum Shape {
    /// It has no fields at run time, and is this word.
    Immediate(i64),
    /// It is the only constructor and has one raw integer, in this field. It is an immediate if the integer fits.
    Wrapper(usize),
    /// An object with this header, then these fields.
    Object(u64, Vec<usize>),
}

/// The header of a wrapper whose integer does not fit an immediate.
pub(crate) const WRAPPER_HEADER: u64 = header(CONSTRUCTOR, 1, 0, 0);

impl Shape {
    pub(crate) fn of(program: &Program, id: ConstructorId) -> Self {
        let constructor = &program[id];
        let held = |wanted: &'static [Representation]| {
            (0..constructor.fields.len())
                .filter(|&index| wanted.contains(&constructor.fields[index].ty.representation()))
        };
        let raw = held(&[Representation::I64, Representation::F64]).count();
        let order: Vec<_> =
            held(&[Representation::I64, Representation::F64]).chain(held(&[Representation::Word])).collect();
        match order[..] {
            [] => Shape::Immediate(i64::from(constructor.tag) << 2),
            [only] if program.siblings(id).len() == 1 && held(&[Representation::I64]).count() == 1 => {
                Shape::Wrapper(only)
            }
            _ => Shape::Object(
                header(CONSTRUCTOR, raw as u64, (order.len() - raw) as u64, constructor.tag.into()),
                order,
            ),
        }
    }
}
