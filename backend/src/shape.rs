//! How the machine holds operands, and the values of each constructor.

use crate::contract::{FIRST_FIELD_WORD, Header, Kind, TAG_BITS};
use kontra_cps::support::unknown_variant;
use kontra_cps::{ConstructorId, Operand, Program, Representation, Var};

pub(crate) fn representation(program: &Program, operand: Operand) -> Representation {
    match operand {
        Operand::Var(var) => program.representation(var),
        Operand::I64(_) => Representation::I64,
        Operand::F64(_) => Representation::F64,
        Operand::Refl => Representation::Proof,
        Operand::Int(_) | Operand::Big(_) | Operand::Constructor(_) | Operand::Bytes(_) => Representation::Word,
        _ => unknown_variant(operand),
    }
}

/// What the collector has to know about a representation.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Storage {
    /// It takes no register and no memory.
    Erased,
    /// It is 64 bits that the collector must leave alone.
    Raw,
    /// It is a tagged word, which may point to an object that moves.
    Uniform,
}

impl Storage {
    fn of(representation: Representation) -> Self {
        match representation {
            Representation::World | Representation::Proof => Storage::Erased,
            Representation::I64 | Representation::F64 => Storage::Raw,
            Representation::Word => Storage::Uniform,
            _ => unknown_variant(representation),
        }
    }
}

/// Whether an operand is a token or a witness, which are nothing at run time.
pub(crate) fn is_erased(program: &Program, operand: Operand) -> bool {
    Storage::of(representation(program, operand)) == Storage::Erased
}

/// Whether a variable is a uniform word, and so may point to an object that the collector moves.
pub(crate) fn is_uniform(program: &Program, var: Var) -> bool {
    Storage::of(program.representation(var)) == Storage::Uniform
}

/// The word for an integer, if it fits an immediate.
pub(crate) fn immediate(integer: i64) -> Option<i64> {
    integer.checked_mul(1 << TAG_BITS)
}

/// The word for a constructor that has no fields at run time. It is the immediate for the constructor's tag.
pub(crate) fn constructor_word(program: &Program, constructor: ConstructorId) -> i64 {
    i64::from(program[constructor].tag) << TAG_BITS
}

/// The header of a [`Shape::Wrapper`] whose integer does not fit an immediate.
pub(crate) const WRAPPER_HEADER: Header = Header::new(Kind::Constructor, 1, 0);

/// How the values of a constructor are laid out. A field is named by its position in the declaration.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// It has no fields at run time, and is this word.
    Immediate(i64),
    /// It is its type's only constructor, and holds nothing but a raw integer, as Haskell's `Int` does. It is the
    /// immediate for that integer if there is one, and otherwise an object with [`WRAPPER_HEADER`].
    Wrapper { field: usize },
    /// An object, which holds these fields in this order.
    Object { header: Header, fields: Vec<usize> },
}

impl Shape {
    pub(crate) fn of(program: &Program, id: ConstructorId) -> Self {
        let constructor = &program[id];
        let representation = |field: usize| constructor.fields[field].ty.representation();
        let stored_as =
            |storage| (0..constructor.fields.len()).filter(move |&field| Storage::of(representation(field)) == storage);

        let mut fields: Vec<usize> = stored_as(Storage::Raw).collect();
        let raw_words = fields.len();
        fields.extend(stored_as(Storage::Uniform));
        let uniform_words = fields.len() - raw_words;

        if fields.is_empty() {
            return Shape::Immediate(constructor_word(program, id));
        }
        if let [field] = fields[..]
            && representation(field) == Representation::I64
            && program.siblings(id).len() == 1
        {
            return Shape::Wrapper { field };
        }
        let header = Header::new(Kind::Constructor, raw_words as u64, uniform_words as u64);
        Shape::Object { header: header.with_extra(constructor.tag.into()), fields }
    }
}

/// The index in its object of the field that a [`Shape::Object`] lists at this position.
pub(crate) fn field_word(position: usize) -> u64 {
    FIRST_FIELD_WORD + position as u64
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::parse;

    /// The shapes of the constructors of one declaration.
    fn shapes(declaration: &str) -> Vec<Shape> {
        let program = parse(&format!("{declaration} in k()"));
        let (_, data) = program.data().next().expect("a type is declared");
        data.constructors.iter().map(|&constructor| Shape::of(&program, constructor)).collect()
    }

    fn object(tag: u64, raw_words: u64, uniform_words: u64, fields: &[usize]) -> Shape {
        let header = Header::new(Kind::Constructor, raw_words, uniform_words).with_extra(tag);
        Shape::Object { header, fields: fields.to_vec() }
    }

    #[test]
    fn a_constructor_that_holds_nothing_is_its_tag() {
        assert_eq!(shapes("data T a = A | B(equal a int)"), [Shape::Immediate(0), Shape::Immediate(4)]);
    }

    #[test]
    fn raw_fields_come_first() {
        let expected = [Shape::Immediate(0), object(1, 2, 2, &[1, 4, 0, 3])];
        assert_eq!(shapes("data T a = A | B(int, f64, equal a int, lazy a, i64)"), expected);
    }

    #[test]
    fn only_a_lone_raw_integer_is_a_wrapper() {
        assert_eq!(shapes("data T a = A(equal a int, i64)"), [Shape::Wrapper { field: 1 }]);
        assert_eq!(shapes("data T = A(f64)"), [object(0, 1, 0, &[0])]);
        assert_eq!(shapes("data T = A(i64) | B"), [object(0, 1, 0, &[0]), Shape::Immediate(4)]);
    }

    #[test]
    fn an_immediate_has_62_bits() {
        assert_eq!(immediate(-(1 << 61)), Some(i64::MIN));
        assert_eq!(immediate((1 << 61) - 1), Some(i64::MAX - 3));
        assert_eq!(immediate(1 << 61), None);
        assert_eq!(immediate(-(1 << 61) - 1), None);
    }
}
