//! The block `kontra_statics`: closed closures, top-level thunks, constant constructors and literals.

use super::references::References;
use crate::closure::{Plan, Role};
use crate::contract::{Header, Kind, NO_NODE, POINTER_TAG, TAG_MASK, THUNK_TAG, WORD_BYTES};
use crate::shape::{Shape, WRAPPER_HEADER, constructor_word, immediate};
use kontra_cps::support::unknown_variant;
use kontra_cps::{IBig, Operand, Program, Value, Var};
use rustc_hash::FxHashMap;

/// A word that is known when the program is linked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Constant {
    Word(i64),
    /// A tagged offset into the block.
    Address(u32),
    /// The address of the code of a closure or a thunk.
    Code(Var),
}

pub(super) struct Statics {
    /// The words of the block, after the first.
    contents: Vec<Constant>,
    /// The words for the static variables, and for the literals that have been given an object.
    placed: FxHashMap<Operand, Constant>,
    c_strings: FxHashMap<String, Constant>,
}

/// A field of a static constructor that is not filled in yet.
struct Hole {
    /// Its index in `contents`.
    index: usize,
    operand: Operand,
}

impl Statics {
    /// Lays out the objects of the static variables. Those of literals are added as they are asked for.
    pub(super) fn new(plan: &Plan, references: &References) -> Self {
        let program = plan.program;
        let mut statics = Self { contents: Vec::new(), placed: FxHashMap::default(), c_strings: FxHashMap::default() };
        let mut holes = Vec::new();
        for var in plan.objects().iter().copied().chain([program.halt()]) {
            if plan.role(var) == Role::Static {
                let constant = statics.add_variable(plan, references, var, &mut holes);
                statics.placed.insert(Operand::Var(var), constant);
            }
        }

        // Fields come second, because a group of constructors can be cyclic.
        for hole in holes {
            statics.contents[hole.index] = statics.constant(program, hole.operand);
        }
        statics
    }

    /// The words of the whole block. The first is its size in bytes.
    pub(super) fn words(&self) -> impl Iterator<Item = Constant> {
        let size = Constant::Word(self.size().into());
        std::iter::once(size).chain(self.contents.iter().copied())
    }

    /// The word of a literal or a static variable.
    pub(super) fn constant(&mut self, program: &Program, operand: Operand) -> Constant {
        match operand {
            Operand::Var(_) => *self.placed.get(&operand).expect("the variable is static"),
            Operand::I64(integer) => Constant::Word(integer),
            Operand::F64(bits) => Constant::Word(bits as i64),
            Operand::Constructor(constructor) => Constant::Word(constructor_word(program, constructor)),
            Operand::Int(integer) => match immediate(integer) {
                Some(word) => Constant::Word(word),
                None => self.place_once(operand, |this| this.add_big(&integer.into())),
            },
            Operand::Big(id) => self.place_once(operand, |this| this.add_big(&program[id])),
            Operand::Bytes(id) => self.place_once(operand, |this| this.add_bytes(&program[id])),
            Operand::Refl => unreachable!("a witness has no word"),
            _ => unknown_variant(operand),
        }
    }

    /// The address of a text with a zero after it. It is no object, and only the runtime reads it.
    pub(super) fn c_string(&mut self, text: String) -> Constant {
        if let Some(&address) = self.c_strings.get(&text) {
            return address;
        }
        let address = Constant::Address(self.size());
        self.push_padded(&[text.as_bytes(), &[0]].concat());
        self.c_strings.insert(text, address);
        address
    }

    /// Where a static thunk is in the block.
    pub(super) fn offset_of_thunk(&self, thunk: Var) -> u32 {
        let Constant::Address(tagged) = self.placed[&Operand::Var(thunk)] else { unreachable!("a thunk is an object") };
        tagged & !(TAG_MASK as u32)
    }

    /// The size of the block so far, which is also the offset of its next word.
    fn size(&self) -> u32 {
        WORD_BYTES as u32 * (1 + self.contents.len() as u32)
    }

    fn push(&mut self, word: u64) {
        self.contents.push(Constant::Word(word as i64));
    }

    /// Adds an object's node and header, and gives the pointer to it. The caller adds the rest.
    fn start_object(&mut self, node: u32, header: Header, tag: u64) -> Constant {
        self.push(node.into());
        let pointer = Constant::Address(self.size() + tag as u32);
        self.push(header.bits());
        pointer
    }

    fn add_variable(&mut self, plan: &Plan, references: &References, var: Var, holes: &mut Vec<Hole>) -> Constant {
        let node = references.node_of_object(var);
        if plan.is_weak(var) {
            // It holds its code, and a word for its value.
            let header = Header::new(Kind::Weak, 1, 1).with_extra(references.node_of_code(var).into());
            let pointer = self.start_object(node, header, THUNK_TAG);
            self.contents.push(Constant::Code(var));
            self.push(0);
            return pointer;
        }
        let Some(Value::Construct(constructor, atoms)) = plan.definition(var) else {
            // It is a closure or a thunk, and holds nothing but its code.
            let (kind, tag) = if plan.is_thunk(var) { (Kind::Thunk, THUNK_TAG) } else { (Kind::Closure, POINTER_TAG) };
            let header = Header::new(kind, 1, 0).with_extra(references.node_of_code(var).into());
            let pointer = self.start_object(node, header, tag);
            self.contents.push(Constant::Code(var));
            return pointer;
        };

        match Shape::of(plan.program, *constructor) {
            Shape::Immediate(word) => Constant::Word(word),
            Shape::Wrapper { field } => {
                let Operand::I64(integer) = atoms[field].operand else { unreachable!("a raw variable is dynamic") };
                self.add_wrapper(integer)
            }
            Shape::Object { header, fields } => {
                let pointer = self.start_object(node, header, POINTER_TAG);
                for field in fields {
                    holes.push(Hole { index: self.contents.len(), operand: atoms[field].operand });
                    self.push(0);
                }
                pointer
            }
        }
    }

    fn add_wrapper(&mut self, integer: i64) -> Constant {
        if let Some(word) = immediate(integer) {
            return Constant::Word(word);
        }
        let pointer = self.start_object(NO_NODE, WRAPPER_HEADER, POINTER_TAG);
        self.push(integer as u64);
        pointer
    }

    /// The object for a literal, which `add` makes if this is the literal's first use.
    fn place_once(&mut self, literal: Operand, add: impl FnOnce(&mut Self) -> Constant) -> Constant {
        if let Some(&constant) = self.placed.get(&literal) {
            return constant;
        }
        let constant = add(self);
        self.placed.insert(literal, constant);
        constant
    }

    fn add_big(&mut self, integer: &IBig) -> Constant {
        let is_negative = *integer < IBig::ZERO;
        let (_, magnitude) = integer.clone().into_parts();
        let bytes = magnitude.to_le_bytes();
        let limbs = bytes.len().div_ceil(WORD_BYTES as usize);
        self.add_with_length(Header::for_length(Kind::Big).with_extra(is_negative.into()), limbs, &bytes)
    }

    fn add_bytes(&mut self, bytes: &[u8]) -> Constant {
        let with_zero = [bytes, &[0]].concat();
        self.add_with_length(Header::for_length(Kind::Bytes), bytes.len(), &with_zero)
    }

    /// Adds an object that has a length.
    fn add_with_length(&mut self, header: Header, length: usize, contents: &[u8]) -> Constant {
        let pointer = self.start_object(NO_NODE, header, POINTER_TAG);
        self.push(length as u64);
        self.push_padded(contents);
        pointer
    }

    /// Adds some bytes, and zeros up to a whole word.
    fn push_padded(&mut self, contents: &[u8]) {
        for chunk in contents.chunks(WORD_BYTES as usize) {
            let mut word = [0; WORD_BYTES as usize];
            word[..chunk.len()].copy_from_slice(chunk);
            self.push(u64::from_le_bytes(word));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{bound, parse, plan_of};

    fn statics_of(program: &Program) -> Statics {
        let plan = plan_of(program);
        Statics::new(&plan, &References::new(&plan))
    }

    /// The words of the block from the header of an object on.
    fn words_from(statics: &Statics, pointer: Constant) -> Vec<Constant> {
        let Constant::Address(offset) = pointer else { panic!("{pointer:?} is not an object") };
        statics.words().skip(offset as usize / WORD_BYTES as usize).collect()
    }

    fn header_word(header: Header) -> Constant {
        Constant::Word(header.bits() as i64)
    }

    #[test]
    fn a_constructor_can_hold_itself() {
        let program = parse("data Ring = Ring(int, Ring) let rec ring = Ring(1, ring) in k()");
        let mut statics = statics_of(&program);
        let ring = statics.constant(&program, Operand::Var(bound(&program, "ring")));
        let header = header_word(Header::new(Kind::Constructor, 0, 2));
        assert_eq!(words_from(&statics, ring), [header, Constant::Word(4), ring]);
        assert_eq!(statics.words().next(), Some(Constant::Word(40)));
    }

    #[test]
    fn bytes_that_fill_a_word_still_end_in_a_zero() {
        let mut program = Program::new();
        let literal = program.bytes([1; 8]);
        let mut statics = statics_of(&program);
        let bytes = statics.constant(&program, literal);
        let header = header_word(Header::for_length(Kind::Bytes));
        let expected = [header, Constant::Word(8), Constant::Word(0x0101_0101_0101_0101), Constant::Word(0)];
        assert_eq!(words_from(&statics, bytes), expected);
    }

    #[test]
    fn a_large_literal_is_placed_once() {
        let program = Program::new();
        let mut statics = statics_of(&program);
        let big = statics.constant(&program, Operand::Int(-1 << 62));
        assert_eq!(statics.constant(&program, Operand::Int(-1 << 62)), big);
        let header = header_word(Header::for_length(Kind::Big).with_extra(1));
        assert_eq!(words_from(&statics, big), [header, Constant::Word(1), Constant::Word(1 << 62)]);
    }
}
