//! What the primitives on cells, arrays and bytes do.

use super::Stop;
use super::primitives::MAX_SIZE;
use super::value::Datum::{self, Bytes, I64, Object};
use super::value::State::Mutable;
use crate::Primitive as P;
use std::rc::Rc;

fn below(n: i64, limit: usize) -> Result<usize, Stop> {
    usize::try_from(n).ok().filter(|&n| n < limit).ok_or(Stop::OutOfRange)
}

pub(super) fn apply<'a>(primitive: P, arguments: &[Datum<'a>]) -> Result<Datum<'a>, Stop> {
    Ok(match (primitive, arguments) {
        (P::CellNew, [_, value]) => Datum::object(Mutable, vec![value.clone()]),
        (P::CellGet, [token, cell]) => apply(P::ArrayGet, &[token.clone(), cell.clone(), I64(0)])?,
        (P::CellSet, [token, cell, value]) => {
            apply(P::ArraySet, &[token.clone(), cell.clone(), I64(0), value.clone()])?
        }
        (P::CellSame | P::ArraySame, [Object(a), Object(b)]) => I64(Rc::ptr_eq(a, b).into()),
        (P::ArrayNew, [_, I64(n), value]) => Datum::object(Mutable, vec![value.clone(); below(*n, MAX_SIZE as usize)?]),
        (P::ArrayLength, [Object(array)]) => I64(array.borrow().fields.len() as i64),
        (P::ArrayClone, [_, Object(array)]) => Datum::object(Mutable, array.borrow().fields.clone()),
        (P::ArrayGet | P::ArraySet, [_, Object(array), I64(index), value @ ..]) => {
            let elements = &mut array.borrow_mut().fields;
            let index = below(*index, elements.len())?;
            let [value] = value else { return Ok(elements[index].clone()) };
            elements[index] = value.clone();
            I64(0)
        }
        (P::BytesNew, [_, I64(n)]) => Datum::bytes(&vec![0; below(*n, MAX_SIZE as usize)?]),
        (P::BytesLength, [Bytes(bytes)]) => I64(bytes.borrow().len() as i64 - 1),
        (P::BytesClone, [_, Bytes(bytes)]) => Bytes(Rc::new((**bytes).clone())),
        (P::BytesGet8 | P::BytesSet8 | P::BytesGet64 | P::BytesSet64, [_, Bytes(bytes), I64(index), value @ ..]) => {
            let width = if matches!(primitive, P::BytesGet8 | P::BytesSet8) { 1 } else { 8 };
            let bytes = &mut bytes.borrow_mut();
            let start = width * below(*index, (bytes.len() - 1) / width)?;
            let element = &mut bytes[start..start + width];
            let [I64(value)] = value else {
                return Ok(I64(element.iter().rfold(0, |n, &byte| n << 8 | i64::from(byte))));
            };
            element.copy_from_slice(&value.to_le_bytes()[..width]);
            I64(0)
        }
        _ => return Err(Stop::IllTyped),
    })
}
