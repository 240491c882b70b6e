//! Prints written types.

use crate::support::ensure_sufficient_stack;
use crate::text::words::quoted;
use crate::{Program, Type};
use std::ops::Range;

const LETTERS: u32 = 26;

impl Program {
    /// The text of a written type.
    pub fn show_type(&self, ty: &Type) -> String {
        ensure_sufficient_stack(|| match ty {
            Type::Var(number) => variable_name(self, *number),
            Type::Hole(number) => format!("_{}", number + 1),
            Type::Int => "int".into(),
            Type::I64 => "i64".into(),
            Type::F64 => "f64".into(),
            Type::World => "world".into(),
            Type::Bytes => "bytes".into(),
            Type::Cell => "cell".into(),
            Type::Array => "array".into(),
            Type::StrictCell => "!cell".into(),
            Type::StrictArray => "!array".into(),
            Type::Arrow => "(->)".into(),
            Type::Data(data) => quoted(&self[*data].name),
            Type::Not(parameters) => show_negation(self, parameters),
            Type::Lazy(value) => format!("lazy {}", show_argument(self, value)),
            Type::Equal(left, right) => format!("equal {} {}", show_argument(self, left), show_argument(self, right)),
            Type::Apply(function, argument) => {
                format!("{} {}", self.show_type(function), show_argument(self, argument))
            }
        })
    }
}

/// A type as the argument of another: in parentheses, if it has several words.
fn show_argument(program: &Program, ty: &Type) -> String {
    let text = program.show_type(ty);
    if matches!(ty, Type::Lazy(_) | Type::Equal(..) | Type::Apply(..)) { format!("({text})") } else { text }
}

fn show_negation(program: &Program, parameters: &[Type]) -> String {
    if let [only] = parameters {
        return format!("¬{}", show_argument(program, only));
    }
    let parameters: Vec<String> = parameters.iter().map(|parameter| program.show_type(parameter)).collect();
    format!("¬({})", parameters.join(", "))
}

/// The name of a type variable. It gets primes until it shadows no declared type.
fn variable_name(program: &Program, number: u32) -> String {
    let mut name = if number < LETTERS { char::from(b'a' + number as u8).to_string() } else { format!("t{number}") };
    while program.data().any(|(_, data)| data.name == name) {
        name.push('\'');
    }
    name
}

/// The type variables with these numbers, each after a space.
pub(super) fn show_variables(program: &Program, numbers: Range<u32>) -> String {
    let mut text = String::new();
    for number in numbers {
        text.push(' ');
        text.push_str(&variable_name(program, number));
    }
    text
}

/// `keyword a b. `, or nothing if there are no variables.
pub(super) fn show_quantifier(program: &Program, keyword: &str, numbers: Range<u32>) -> String {
    if numbers.is_empty() {
        return String::new();
    }
    format!("{keyword}{}. ", show_variables(program, numbers))
}
