//! The one block of static data: closed closures, top-level thunks, constant constructors and literals.

use crate::layout::*;
use crate::plan::{Plan, Role};
use crate::references::References;
use crate::shape::{Shape, WRAPPER_HEADER, immediate};
use kontra_cps::{IBig, Operand, Value, Var};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
pub(crate) enum Constant {
    Word(i64),
    /// A tagged offset into the block.
    Address(u32),
    /// The code of a closure or a thunk.
    Code(Var),
}

pub(crate) struct Statics {
    /// The first is the block's size. Each object has its node before it.
    pub(crate) words: Vec<Constant>,
    placed: FxHashMap<Operand, Constant>,
}

impl Statics {
    pub(crate) fn new(plan: &Plan, references: &References) -> Self {
        let mut statics = Self { words: vec![Constant::Word(0)], placed: FxHashMap::default() };
        let objects = plan.objects.iter().copied().chain([plan.program.halt()]);
        // Fields come second, because a group of constructors can be cyclic.
        let mut fields = Vec::new();
        for var in objects.filter(|&var| plan.roles[var] == Role::Static) {
            let node = references.object(var);
            let constant = match plan.values[var] {
                Some(Value::Construct(constructor, atoms)) => match Shape::of(plan.program, *constructor) {
                    Shape::Immediate(word) => Constant::Word(word),
                    Shape::Wrapper(field) => {
                        let Operand::I64(n) = atoms[field].operand else { unreachable!("a raw variable is dynamic") };
                        statics.wrapper(n)
                    }
                    Shape::Object(header, order) => {
                        let first = statics.words.len() + 2;
                        fields.extend(order.iter().enumerate().map(|(at, &field)| (first + at, atoms[field].operand)));
                        statics.object(node, header, vec![0; order.len()], POINTER_TAG)
                    }
                },
                _ => {
                    let (kind, tag) = if plan.is_thunk(var) { (THUNK, THUNK_TAG) } else { (CLOSURE, POINTER_TAG) };
                    let address = statics.object(node, header(kind, 1, 0, references.code(var).into()), [], tag);
                    statics.words.push(Constant::Code(var));
                    address
                }
            };
            statics.placed.insert(Operand::Var(var), constant);
        }
        for (index, operand) in fields {
            statics.words[index] = statics.constant(plan, operand).expect("a static object holds only constants");
        }
        statics
    }

    fn object(&mut self, node: u32, header: u64, contents: impl IntoIterator<Item = u64>, tag: u64) -> Constant {
        let address = Constant::Address(8 * (self.words.len() as u32 + 1) + tag as u32);
        self.words.extend([node.into(), header].into_iter().chain(contents).map(|word| Constant::Word(word as i64)));
        address
    }

    fn wrapper(&mut self, n: i64) -> Constant {
        immediate(n).map_or_else(|| self.object(0, WRAPPER_HEADER, [n as u64], POINTER_TAG), Constant::Word)
    }

    fn sized(&mut self, header: u64, length: usize, bytes: &[u8]) -> Constant {
        let words = bytes.chunks(8).map(|chunk| chunk.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)));
        self.object(0, header, std::iter::once(length as u64).chain(words), POINTER_TAG)
    }

    fn big(&mut self, n: &IBig) -> Constant {
        let bytes = n.clone().into_parts().1.to_le_bytes();
        self.sized(header(BIG, 0, 0, (*n < IBig::ZERO).into()), bytes.len().div_ceil(8), &bytes)
    }

    /// The word of an operand, unless it is dynamic.
    pub(crate) fn constant(&mut self, plan: &Plan, operand: Operand) -> Option<Constant> {
        let program = plan.program;
        let constant = match operand {
            Operand::I64(n) => return Some(Constant::Word(n)),
            Operand::F64(bits) => return Some(Constant::Word(bits as i64)),
            Operand::Constructor(constructor) => return Some(Constant::Word(i64::from(program[constructor].tag) << 2)),
            Operand::Int(n) if immediate(n).is_some() => return immediate(n).map(Constant::Word),
            _ if self.placed.contains_key(&operand) => return Some(self.placed[&operand]),
            Operand::Int(n) => self.big(&n.into()),
            Operand::Big(big) => self.big(&program[big]),
            Operand::Bytes(id) => self.sized(header(BYTES, 0, 0, 0), program[id].len(), &[&program[id], &[0]].concat()),
            _ => return None,
        };
        self.placed.insert(operand, constant);
        Some(constant)
    }

    pub(crate) fn offset(&self, var: Var) -> u32 {
        if let Constant::Address(tagged) = self.placed[&Operand::Var(var)] { tagged & !(TAG_MASK as u32) } else { 0 }
    }
}
