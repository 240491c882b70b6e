//! Converts literals. A number of a built-in type needs no call to `fromInteger`.

use super::Converter;
use super::builder::Next;
use super::callees::{Argument, Callee};
use super::declarations::Boxed;
use super::dictionaries::Dictionary;
use crate::haskell::core::{Checked, Database, EvidenceId, Term, TermKind};
use crate::haskell::syntax::ast::{Literal, Number};
use kontra_cps::{Atom, ConstructorId, IBig, Operand};

/// The position of `Num` among the superclasses of `Fractional`.
const NUM_IN_FRACTIONAL: usize = 0;

/// A type of the library whose literals are worked out here.
#[derive(Clone, Copy)]
pub(super) enum NumberType {
    Int,
    Integer,
    Double,
    Float,
}

impl NumberType {
    /// The type that a dictionary of a numeric class is for, if it is the library's instance for one of these.
    fn of(db: &Database, dictionary: &Dictionary) -> Option<Self> {
        let Dictionary::Instance(instance, _) = *dictionary else { return None };
        let instance = &db.tables[instance];
        if !db.tables[instance.module].is_library {
            return None;
        }
        let subject = db.types.subject_of(instance.scheme.ty)?;
        match db.tables.known_name(subject) {
            "Int" => Some(Self::Int),
            "Integer" => Some(Self::Integer),
            "Double" => Some(Self::Double),
            "Float" => Some(Self::Float),
            _ => None,
        }
    }
}

/// A literal of a [`Boxed`] type.
pub(super) struct RawLiteral {
    pub(super) wrapper: ConstructorId,
    pub(super) contents: Operand,
}

/// Whether a string is built at once. A longer one is kept as bytes, and unpacked lazily.
pub(super) fn is_short_string(bytes: &[u8]) -> bool {
    bytes.len() <= 1
}

/// The value of the digits alone, without the sign and the exponent.
fn magnitude(number: Number) -> IBig {
    IBig::from_str_radix(number.digits, number.radix).expect("the lexer read these digits")
}

pub(super) fn integer(number: Number) -> IBig {
    if number.negative { -magnitude(number) } else { magnitude(number) }
}

/// The low 64 bits, since an `Int` wraps.
pub(super) fn machine_integer(number: Number) -> i64 {
    (integer(number) & u64::MAX) as i64
}

/// The nearest float. Going through text rounds once, and to the precision of `F`.
fn nearest_float<F: std::str::FromStr + Default>(number: Number) -> F {
    let sign = if number.negative { "-" } else { "" };
    let text = format!("{sign}{}e{}", magnitude(number), number.exponent.unwrap_or(0));
    text.parse().unwrap_or_default()
}

/// Ten to a power, or one if the power is negative.
fn power_of_ten(exponent: i32) -> IBig {
    IBig::from(10).pow(exponent.max(0) as usize)
}

impl<'a> Converter<'a, '_> {
    pub(super) fn number_type(&mut self, evidence: EvidenceId) -> Checked<Option<NumberType>> {
        let dictionary = self.dictionary(evidence)?;
        Ok(NumberType::of(self.db, &dictionary))
    }

    /// The literal that a term is, if it is one of type `Int`, `Char` or `Double`.
    pub(super) fn raw_literal(&mut self, term: Term<'a>) -> Checked<Option<RawLiteral>> {
        let (boxed, contents) = match *term.kind {
            TermKind::Literal(Literal::Char(code)) => (Boxed::Char, Operand::I64(code.into())),
            TermKind::Number(number, evidence) => match self.number_type(evidence)? {
                Some(NumberType::Int) => (Boxed::Int, Operand::I64(machine_integer(number))),
                Some(NumberType::Double) => (Boxed::Double, Operand::F64(nearest_float::<f64>(number).to_bits())),
                Some(NumberType::Integer | NumberType::Float) | None => return Ok(None),
            },
            _ => return Ok(None),
        };
        Ok(Some(RawLiteral { wrapper: self.translator().box_constructor(boxed), contents }))
    }

    pub(super) fn literal(&mut self, term: Term<'a>, next: Next) -> Checked<Atom> {
        if let Some(literal) = self.raw_literal(term)? {
            let value = self.builder.construct(literal.wrapper, vec![literal.contents.into()]);
            return Ok(self.builder.give(value, next));
        }
        match *term.kind {
            TermKind::Literal(Literal::String(bytes)) if self.can_be_shared(bytes, term.span) => {
                let thunk = self.shared_string(bytes)?;
                Ok(self.builder.force(thunk, next))
            }
            TermKind::Literal(Literal::String(bytes)) => self.string(bytes, next),
            TermKind::Message(template) => {
                let text = template.replacen("{}", &self.sources.place(term.span), 1);
                self.string(text.as_bytes(), next)
            }
            TermKind::Number(number, evidence) => self.number(number, evidence, next),
            _ => unreachable!("the term is a literal, and inference has given each number its dictionary"),
        }
    }

    fn string(&mut self, bytes: &[u8], next: Next) -> Checked<Atom> {
        if !is_short_string(bytes) {
            let unpack = if bytes.is_ascii() { "unpackAscii" } else { "unpackUtf8" };
            let packed = self.builder.program_mut().bytes(bytes);
            let callee = self.library_call(unpack, Vec::new(), [Argument::Lazy(Atom::ready(packed))])?;
            return self.apply(callee, next);
        }

        debug_assert!(bytes.is_ascii(), "any other character takes several bytes");
        let cons = self.translator().known_constructor(":");
        let nil = self.translator().known_constructor("[]");
        let wrapper = self.translator().box_constructor(Boxed::Char);
        let mut list = self.builder.construct(nil, Vec::new());
        for &byte in bytes.iter().rev() {
            let character = self.builder.construct(wrapper, vec![Operand::I64(byte.into()).into()]);
            list = self.builder.construct(cons, vec![Atom::ready(character), Atom::ready(list)]);
        }
        Ok(self.builder.give(list, next))
    }

    /// A number that is not a [`RawLiteral`].
    fn number(&mut self, number: Number<'a>, evidence: EvidenceId, next: Next) -> Checked<Atom> {
        let dictionary = self.dictionary(evidence)?;
        let value = match NumberType::of(self.db, &dictionary) {
            Some(NumberType::Integer) => self.builder.program_mut().integer(integer(number)).into(),
            Some(NumberType::Float) => self.float(number),
            Some(NumberType::Int | NumberType::Double) => unreachable!("these are raw literals"),
            None => return self.overloaded_number(number, dictionary, next),
        };
        Ok(self.builder.give(value, next))
    }

    /// A `Float` wraps a `Double` that is rounded to single precision.
    fn float(&mut self, number: Number) -> Atom {
        let double_constructor = self.translator().box_constructor(Boxed::Double);
        let float_constructor = self.translator().known_constructor("Float");
        let rounded = f64::from(nearest_float::<f32>(number));
        let double = self.builder.construct(double_constructor, vec![Operand::F64(rounded.to_bits()).into()]);
        self.builder.construct(float_constructor, vec![double])
    }

    /// A number of any other type. `-1` means `negate (fromInteger 1)`.
    fn overloaded_number(&mut self, number: Number, dictionary: Dictionary, next: Next) -> Checked<Atom> {
        let unsigned = self.unsigned_number(number, dictionary.clone())?;
        if !number.negative {
            return self.apply(unsigned, next);
        }
        let operand = self.thunk("t", |this, next| this.apply(unsigned, next))?;
        let num_dictionary = match number.exponent {
            Some(_) => self.superclass(dictionary, self.db.tables.known_type("Fractional"), NUM_IN_FRACTIONAL)?,
            None => dictionary,
        };
        let negation = self.library_call("negate", vec![num_dictionary], [Argument::Lazy(operand)])?;
        self.apply(negation, next)
    }

    /// The call of `fromInteger` or `fromRational` for a number without its sign.
    fn unsigned_number(&mut self, number: Number, dictionary: Dictionary) -> Checked<Callee<'a>> {
        let Some(exponent) = number.exponent else {
            let argument = self.integer_argument(magnitude(number));
            return self.library_call("fromInteger", vec![dictionary], [argument]);
        };
        let numerator = self.integer_argument(magnitude(number) * power_of_ten(exponent));
        let denominator = self.integer_argument(power_of_ten(-exponent));
        let ratio = self.thunk("t", |this, next| {
            let callee = this.library_call("literalRatio", Vec::new(), [numerator, denominator])?;
            this.apply(callee, next)
        })?;
        self.library_call("fromRational", vec![dictionary], [Argument::Lazy(ratio)])
    }

    fn integer_argument(&mut self, value: IBig) -> Argument<'a> {
        Argument::Lazy(Atom::ready(self.builder.program_mut().integer(value)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ONE: Number = Number { digits: "1", radix: 10, exponent: None, negative: false };

    #[test]
    fn an_int_wraps() {
        assert_eq!(machine_integer(Number { digits: "10000000000000002", radix: 16, ..ONE }), 2);
        assert_eq!(machine_integer(Number { digits: "9223372036854775808", negative: true, ..ONE }), i64::MIN);
    }

    #[test]
    fn a_float_keeps_the_sign_of_zero_and_overflows_to_infinity() {
        let negative_zero: f64 = nearest_float(Number { digits: "0", negative: true, ..ONE });
        assert_eq!(negative_zero.to_bits(), (-0.0_f64).to_bits());
        assert_eq!(nearest_float::<f32>(Number { exponent: Some(39), ..ONE }), f32::INFINITY);
    }
}
