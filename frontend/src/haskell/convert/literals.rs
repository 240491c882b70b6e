//! Converts literals. A number of a built-in type needs no call to `fromInteger`.

use super::calls::{Argument, Callee};
use super::dictionaries::Dictionary;
use super::{Converter, Next};
use crate::haskell::core::{Checked, Database, Term, TermKind};
use crate::haskell::syntax::ast::{Literal, Number};
use crate::haskell::syntax::{code_points, encode};
use kontra_cps::{Atom, ConstructorId, IBig, Operand};

fn magnitude(number: Number) -> IBig {
    IBig::from_str_radix(number.digits, number.radix).expect("the lexer read these digits")
}

pub(super) fn integer(number: Number) -> IBig {
    if number.negative { -magnitude(number) } else { magnitude(number) }
}

/// An `Int` wraps.
pub(super) fn machine_integer(number: Number) -> i64 {
    (integer(number) & u64::MAX) as i64
}

fn decimal<F: std::str::FromStr + Default>(number: Number) -> F {
    format!("{}{}e{}", if number.negative { "-" } else { "" }, magnitude(number), number.exponent.unwrap_or(0))
        .parse()
        .unwrap_or_default()
}

impl<'a> Converter<'a, '_> {
    /// The name of the library's type that a numeric dictionary is for.
    pub(super) fn number_type(&self, dictionary: &Dictionary<'a>) -> &'a str {
        let Dictionary::Instance(instance, _) = dictionary else { return "" };
        let Database { tables, types, .. } = &*self.db;
        let subject = types
            .head(types.arguments(tables[*instance].scheme.ty)[0])
            .filter(|_| tables[tables[*instance].module].is_library);
        subject.map_or("", |id| tables.known_name(id))
    }

    pub(super) fn is_built_in_number(&self, dictionary: &Dictionary<'a>) -> bool {
        matches!(self.number_type(dictionary), "Int" | "Integer" | "Double" | "Float")
    }

    /// The wrapper and the contents of a literal `Int`, `Char` or `Double`.
    pub(super) fn raw_literal(&mut self, term: Term<'a>) -> Checked<Option<(ConstructorId, Operand)>> {
        Ok(match *term.kind {
            TermKind::Literal(Literal::Char(code)) => Some((self.wrapper("Char"), Operand::I64(code.into()))),
            TermKind::Number(number, evidence) => {
                match self.dictionary(evidence).map(|dictionary| self.number_type(&dictionary))? {
                    "Int" => Some((self.wrapper("Int"), Operand::I64(machine_integer(number)))),
                    "Double" => Some((self.wrapper("Double"), Operand::F64(decimal::<f64>(number).to_bits()))),
                    _ => None,
                }
            }
            _ => None,
        })
    }

    pub(super) fn literal(&mut self, term: Term<'a>, next: Next) -> Checked<Atom> {
        if let Some((wrapper, raw)) = self.raw_literal(term)? {
            let value = self.construct("c", wrapper, vec![raw.into()]);
            return Ok(self.give(next, value));
        }
        match *term.kind {
            TermKind::Literal(Literal::String(bytes)) => self.string(bytes, next),
            TermKind::Message(text) => {
                let mut bytes = Vec::new();
                text.replacen("{}", &self.sources.place(term.span), 1)
                    .chars()
                    .for_each(|c| encode(c.into(), &mut bytes));
                self.string(&bytes, next)
            }
            TermKind::Number(number, evidence) => {
                self.dictionary(evidence).and_then(|dictionary| self.number(number, dictionary, next))
            }
            _ => unreachable!("it is a literal"),
        }
    }

    fn string(&mut self, bytes: &[u8], next: Next) -> Checked<Atom> {
        if bytes.len() > 1 {
            let (unpack, literal) =
                (if bytes.is_ascii() { "unpackAscii" } else { "unpackUtf8" }, self.program.bytes(bytes));
            return self
                .known(unpack, [Argument::Lazy(Atom::ready(literal))])
                .and_then(|callee| self.apply(callee, next));
        }
        let (cons, nil, wrapper) = (self.known_constructor(":"), self.known_constructor("[]"), self.wrapper("Char"));
        let list = code_points(bytes).fold(Operand::Constructor(nil).into(), |nil: Atom, code| {
            let only = self.construct("c", wrapper, vec![Operand::I64(code.into()).into()]);
            self.construct("c", cons, vec![Atom::ready(only), Atom::ready(nil)])
        });
        Ok(self.give(next, list))
    }

    fn number(&mut self, number: Number<'a>, mut dictionary: Dictionary<'a>, next: Next) -> Checked<Atom> {
        let value = match self.number_type(&dictionary) {
            "Integer" => self.program.integer(integer(number)).into(),
            "Float" => {
                let (wrapper, float) = (self.wrapper("Double"), self.known_constructor("Float"));
                let double = self.construct(
                    "c",
                    wrapper,
                    vec![Operand::F64(f64::from(decimal::<f32>(number)).to_bits()).into()],
                );
                self.construct("c", float, vec![double])
            }
            _ => {
                let mut callee = self.converted_number(number, dictionary.clone())?;
                if number.negative {
                    let positive = self.thunk("t", |this, next| this.apply(callee, next))?;
                    if number.exponent.is_some() {
                        dictionary = self.superclass(dictionary, self.db.tables.known_type("Fractional"), 0)?;
                    }
                    callee = self.known_method("negate", vec![dictionary], [Argument::Lazy(positive)])?;
                }
                return self.apply(callee, next);
            }
        };
        Ok(self.give(next, value))
    }

    fn converted_number(&mut self, number: Number<'a>, dictionary: Dictionary<'a>) -> Checked<Callee<'a>> {
        let mut argument = |n: IBig| Argument::Lazy(Atom::ready(self.program.integer(n)));
        let Some(exponent) = number.exponent else {
            let n = argument(magnitude(number));
            return self.known_method("fromInteger", vec![dictionary], [n]);
        };
        let power = |exponent: i32| IBig::from(10).pow(exponent.max(0) as usize);
        let parts = [argument(magnitude(number) * power(exponent)), argument(power(-exponent))];
        let ratio = self
            .thunk("t", |this, next| this.known("literalRatio", parts).and_then(|callee| this.apply(callee, next)))?;
        self.known_method("fromRational", vec![dictionary], [Argument::Lazy(ratio)])
    }
}
