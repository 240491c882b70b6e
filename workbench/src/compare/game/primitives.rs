//! Primitives and C functions, on symbolic values.

use super::context::Context;
use super::datum::{BlockKind, Datum, Holds, Value};
use super::machine::{Ending, Machine, Output, Step};
use super::memory::{INTERPRETER_MAX_SIZE, bytes, settle_length};
use crate::compare::Doubt;
use crate::compare::logic::{Sort, Term, Terms, is_arithmetic};
use kontra_cps::support::unknown_variant;
use kontra_cps::{CType, Effect, ForeignId, Primitive, Stop, Type};

/// The interpreter is not asked to confirm a difference with a longer shift, since the result could fill the memory.
const MAX_CONFIRMED_SHIFT: i64 = 4096;

const WORD_BYTES: usize = 8;

impl Machine<'_> {
    pub(super) fn primitive(&mut self, primitive: Primitive, operands: &[Datum], context: &mut Context) -> Step<Datum> {
        if is_arithmetic(primitive) {
            return Ok(arithmetic(primitive, operands, context)?.into());
        }

        // Operand 0 is the token, wherever the primitive takes one.
        let no_result = context.path.terms.i64(0).into();
        let holds = if primitive.lazy_twin() == primitive { Holds::Thunks } else { Holds::Values };
        #[expect(clippy::wildcard_enum_match_arm, reason = "the rest are arithmetic, and a test runs every primitive")]
        let result = match primitive.lazy_twin() {
            Primitive::World | Primitive::WorldAssume => Value::Token.into(),
            Primitive::WorldSync => {
                self.activity.syncs += 1;
                no_result
            }
            Primitive::Print => {
                let arguments = vec![context.as_number(operands[1], Sort::Int)?];
                self.output(Output { function: None, arguments }, context);
                no_result
            }
            Primitive::ArgumentCount => context.count_arguments().into(),
            Primitive::ArgumentGet | Primitive::LazyEvaluated => return Err(Doubt::Primitive(primitive).into()),
            Primitive::IntDecimal => {
                let number = context.as_number(operands[0], Sort::Int)?;
                let digits = context.path.terms.as_int(number).ok_or(Doubt::Primitive(primitive))?.to_string();
                self.new_block(BlockKind::Bytes, bytes(digits.as_bytes(), context), context)
            }

            Primitive::CellNew => self.new_block(BlockKind::Cell(holds), vec![operands[1]], context),
            Primitive::CellGet => {
                let place = self.place(operands[1], BlockKind::Cell(holds), context)?;
                self.read(place, context)[0]
            }
            Primitive::CellSet => {
                let place = self.place(operands[1], BlockKind::Cell(holds), context)?;
                self.write(place, context)[0] = operands[2];
                no_result
            }
            Primitive::CellSame => self.same(operands, BlockKind::Cell(holds), context)?,

            Primitive::ArrayNew => {
                let length = settle_length(operands[1], context)?;
                self.new_block(BlockKind::Array(holds), vec![operands[2]; length], context)
            }
            Primitive::ArrayGet => {
                let place = self.place(operands[1], BlockKind::Array(holds), context)?;
                let index = self.index(place, operands[2], 1, context)?;
                self.read(place, context)[index]
            }
            Primitive::ArraySet => {
                let place = self.place(operands[1], BlockKind::Array(holds), context)?;
                let index = self.index(place, operands[2], 1, context)?;
                self.write(place, context)[index] = operands[3];
                no_result
            }
            Primitive::ArrayLength => self.length_of(operands[0], BlockKind::Array(holds), context)?,
            Primitive::ArrayClone => self.clone_block(operands[1], BlockKind::Array(holds), context)?,
            Primitive::ArraySame => self.same(operands, BlockKind::Array(holds), context)?,

            Primitive::BytesNew => {
                let zeros = vec![0; settle_length(operands[1], context)?];
                self.new_block(BlockKind::Bytes, bytes(&zeros, context), context)
            }
            Primitive::BytesLength => self.length_of(operands[0], BlockKind::Bytes, context)?,
            Primitive::BytesClone => self.clone_block(operands[1], BlockKind::Bytes, context)?,
            Primitive::BytesGet8 => self.load(operands, 1, context)?.into(),
            Primitive::BytesGet16 => self.load(operands, 2, context)?.into(),
            Primitive::BytesGet32 => self.load(operands, 4, context)?.into(),
            Primitive::BytesGet64 => self.load(operands, WORD_BYTES, context)?.into(),
            Primitive::BytesGetF64 => {
                let bits = self.load(operands, WORD_BYTES, context)?;
                arithmetic(Primitive::F64FromBits, &[bits.into()], context)?.into()
            }
            Primitive::BytesSetF64 => {
                let bits = arithmetic(Primitive::F64ToBits, &operands[3..], context)?;
                self.store(&[&operands[..3], &[bits.into()]].concat(), WORD_BYTES, context)?;
                no_result
            }
            Primitive::BytesSet8 => {
                self.store(operands, 1, context)?;
                no_result
            }
            Primitive::BytesSet16 => {
                self.store(operands, 2, context)?;
                no_result
            }
            Primitive::BytesSet32 => {
                self.store(operands, 4, context)?;
                no_result
            }
            Primitive::BytesSet64 => {
                self.store(operands, WORD_BYTES, context)?;
                no_result
            }

            Primitive::Cast => operands[0],
            Primitive::EqualSym
            | Primitive::EqualTrans
            | Primitive::EqualApply
            | Primitive::EqualHead
            | Primitive::EqualArgument => Value::Proof.into(),
            _ => unknown_variant(primitive),
        };
        Ok(result)
    }

    fn same(&mut self, operands: &[Datum], kind: BlockKind, context: &mut Context) -> Step<Datum> {
        let is_same = self.place(operands[0], kind, context)? == self.place(operands[1], kind, context)?;
        Ok(context.path.terms.i64(is_same.into()).into())
    }

    fn length_of(&mut self, block: Datum, kind: BlockKind, context: &mut Context) -> Step<Datum> {
        let place = self.place(block, kind, context)?;
        let length = self.length(place, context);
        Ok(context.path.terms.i64(length as i64).into())
    }

    fn clone_block(&mut self, block: Datum, kind: BlockKind, context: &mut Context) -> Step<Datum> {
        let place = self.place(block, kind, context)?;
        let elements = self.read(place, context).to_vec();
        Ok(self.new_block(kind, elements, context))
    }

    fn output(&mut self, output: Output, context: &mut Context) {
        self.require_unshared(context);
        self.activity.landmark = None;
        self.activity.outputs.push(output);
    }

    /// A C function without a token is some function of its arguments. One with a token may give anything, but gives
    /// both terms the same as long as their calls have been the same.
    pub(super) fn call_foreign(&mut self, id: ForeignId, operands: &[Datum], context: &mut Context) -> Step<Datum> {
        let function = &self.program[id];
        let mut arguments = Vec::new();
        for (&ty, &operand) in function.parameters.iter().zip(operands) {
            if ty == CType::Bytes {
                return Err(Doubt::Foreign(function.symbol.clone()).into());
            }
            if let Some(sort) = Sort::of(&ty.ir_type()) {
                let number = context.as_number(operand, sort)?;
                let number = narrow(number, ty, context.path.terms);
                arguments.push(if sort == Sort::F64 { context.path.bits(number) } else { number });
            }
        }

        let sort = Sort::of(&function.result.ir_type()).expect("a C function gives a number");
        if !function.has_effect() {
            let terms = &mut *context.path.terms;
            let bits = terms.call(id, arguments);
            let number = if sort == Sort::F64 { terms.apply(Primitive::F64FromBits, &[bits]) } else { bits };
            return Ok(narrow(number, function.result, terms).into());
        }

        self.output(Output { function: Some(id), arguments }, context);
        if context.results.len() == self.foreign_calls {
            let number = context.path.input(sort);
            context.results.push(narrow(number, function.result, context.path.terms));
        }
        let result = context.results[self.foreign_calls];
        self.foreign_calls += 1;
        // The other term called another function here, so the difference has already happened.
        if context.path.terms.sort(result) != sort {
            return Err(Doubt::Unconfirmed.into());
        }
        Ok(result.into())
    }
}

fn arithmetic(primitive: Primitive, operands: &[Datum], context: &mut Context) -> Step<Term> {
    let mut numbers = Vec::new();
    for (&operand, ty) in operands.iter().zip(primitive.parameters()) {
        numbers.push(context.as_number(operand, Sort::of(ty).expect("it takes only numbers"))?);
    }

    let path = &mut context.path;
    if primitive.effect() == Effect::Divides {
        let zero = if path.terms.sort(numbers[1]) == Sort::Int { path.terms.int(0) } else { path.terms.i64(0) };
        let is_zero = path.equality(numbers[1], zero);
        if path.branch(is_zero)? {
            return Err(Ending::Stop(Stop::DivisionByZero));
        }
    }
    if primitive == Primitive::IntShl {
        let is_in_range = path.terms.apply_to_i64(Primitive::I64Lt, numbers[1], INTERPRETER_MAX_SIZE);
        if !path.branch(is_in_range)? {
            // Zero can be shifted by any count.
            let zero = path.terms.int(0);
            let is_zero = path.equality(numbers[0], zero);
            return if path.branch(is_zero)? { Ok(zero) } else { Err(Ending::Stop(Stop::OutOfRange)) };
        }
        let is_short = path.terms.apply_to_i64(Primitive::I64Le, numbers[1], MAX_CONFIRMED_SHIFT);
        path.prefer(is_short);
    }
    if primitive == Primitive::F64ToBits {
        return Ok(path.bits(numbers[0]));
    }

    // Folding declines an `int` that could grow without bound.
    let result = path.terms.apply(primitive, &numbers);
    let has_constant_operands = numbers.iter().all(|&number| path.terms.is_constant(number));
    if has_constant_operands && !path.terms.is_constant(result) && primitive.parameters().contains(&Type::Int) {
        return Err(Doubt::Size.into());
    }
    Ok(result)
}

/// A number after it has passed through a C type.
fn narrow(number: Term, ty: CType, terms: &mut Terms) -> Term {
    let (bits, shift_right) = match ty {
        CType::I64 | CType::F64 => return number,
        CType::F32 => return terms.apply(Primitive::F64Single, &[number]),
        CType::Void => return terms.i64(0),
        CType::I8 => (8, Primitive::I64Shr),
        CType::I16 => (16, Primitive::I64Shr),
        CType::I32 => (32, Primitive::I64Shr),
        CType::U8 => (8, Primitive::I64Ushr),
        CType::U16 => (16, Primitive::I64Ushr),
        CType::U32 => (32, Primitive::I64Ushr),
        CType::Bytes | CType::World => unreachable!("it is not a number"),
        _ => unknown_variant(ty),
    };
    let at_the_top = terms.apply_to_i64(Primitive::I64Shl, number, 64 - bits);
    terms.apply_to_i64(shift_right, at_the_top, 64 - bits)
}
