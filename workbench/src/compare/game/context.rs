//! What one play has settled about the context. Each of its values stays unknown until a term looks at it, and is then
//! chosen one layer at a time (Khurshid, Păsăreanu and Visser, "Generalized Symbolic Execution for Model Checking and
//! Testing").

use super::datum::{BlockKind, Datum, UnknownId, Value};
use super::types::{element_type, field_types, hold_different_types, value_type};
use crate::compare::doubt::{Doubt, Doubts};
use crate::compare::logic::{Path, Sort, Term};
use crate::compare::pair::Pair;
use kontra_cps::support::unknown_variant;
use kontra_cps::{ConstructorId, Primitive, Representation, Type};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// The lengths that are tried for an array of the context's, and for its bytes, which may be read as words.
const ARRAY_LENGTHS: [usize; 4] = [1, 2, 3, 0];
const BYTES_LENGTHS: [usize; 4] = [1, 8, 16, 0];

/// C counts a program's arguments in an `int`, so a word shifted down by this many bits covers every count.
const ARGUMENT_COUNT_SHIFT: i64 = 33;
/// The interpreter is given at most this many arguments.
const MAX_ARGUMENTS: i64 = 64;

/// What the context is allowed to do.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Manners {
    /// Anything. A proof needs this.
    Wild,
    /// Its thunks only return or fail, and it returns to a bracketed term under the handlers that it was called with.
    /// A difference is shown by such a context, because passes rely on both.
    Tame,
}

pub(crate) struct Unknown {
    pub(crate) name: String,
    pub(crate) ty: Type,
    pub(crate) view: View,
    /// The turn at whose start the context has it.
    turn: usize,
}

#[derive(Clone)]
pub(crate) enum View {
    Unseen,
    Int(Term),
    Data(ConstructorId, Vec<Datum>),
    Continuation(Vec<Representation>),
    /// A thunk of a tame context.
    Thunk(Fate),
    Block {
        kind: BlockKind,
        length: usize,
        is_lent: bool,
    },
    /// The same block as another unknown, which is not itself an alias.
    Alias(UnknownId),
}

#[derive(Clone, Copy)]
pub(crate) enum Fate {
    Returns(Datum),
    Raises(Datum),
    Stops,
}

/// The contents of the context's blocks, as far as the terms have touched them.
pub(crate) type Memory = BTreeMap<UnknownId, Vec<Datum>>;

pub(crate) struct Context<'a> {
    pub(crate) pair: &'a Pair,
    pub(crate) path: Path<'a>,
    pub(super) manners: Manners,
    pub(super) turn: usize,
    unknowns: Vec<Unknown>,
    /// How many values have been given each name.
    names: FxHashMap<String, usize>,
    /// What the blocks held at the start of this turn.
    pub(super) memory: Memory,
    /// The result of each call to a C function with an effect, in order.
    pub(crate) results: Vec<Term>,
    pub(crate) argument_count: Option<Term>,
    pub(crate) doubts: Doubts,
    /// Whether the play has had a move that a tame context would make otherwise.
    pub(crate) has_been_wild: bool,
}

impl<'a> Context<'a> {
    pub(super) fn new(pair: &'a Pair, path: Path<'a>, manners: Manners) -> Self {
        Self {
            pair,
            path,
            manners,
            turn: 0,
            unknowns: Vec::new(),
            names: FxHashMap::default(),
            memory: Memory::new(),
            results: Vec::new(),
            argument_count: None,
            doubts: Doubts::default(),
            has_been_wild: false,
        }
    }

    pub(crate) fn unknown(&self, id: UnknownId) -> &Unknown {
        &self.unknowns[id.0]
    }

    /// A name for the transcript that no other value has.
    pub(super) fn name(&mut self, hint: &str) -> String {
        let count = self.names.entry(hint.into()).or_default();
        *count += 1;
        if *count == 1 { hint.into() } else { format!("{hint}#{count}") }
    }

    /// A new value of the context's choosing.
    pub(super) fn value(&mut self, hint: &str, representation: Representation, ty: Type) -> Datum {
        match representation {
            Representation::Word => Value::Unknown(self.add(hint, ty, self.turn)).into(),
            Representation::I64 => self.path.input(Sort::I64).into(),
            Representation::F64 => self.path.input(Sort::F64).into(),
            Representation::World => Value::Token.into(),
            Representation::Proof => Value::Proof.into(),
            _ => unknown_variant(representation),
        }
    }

    fn add(&mut self, hint: &str, ty: Type, turn: usize) -> UnknownId {
        let name = self.name(hint);
        self.unknowns.push(Unknown { name, ty, view: View::Unseen, turn });
        UnknownId(self.unknowns.len() - 1)
    }

    /// A new value inside an immutable one, and so as old as that.
    fn part_of(&mut self, whole: UnknownId, representation: Representation, ty: Type) -> Datum {
        if representation != Representation::Word {
            return self.value("x", representation, ty);
        }
        Value::Unknown(self.add("x", ty, self.unknown(whole).turn)).into()
    }

    fn is_unseen(&self, id: UnknownId) -> bool {
        matches!(self.unknown(id).view, View::Unseen)
    }

    pub(super) fn as_number(&mut self, datum: Datum, sort: Sort) -> Result<Term, Doubt> {
        let number = match datum.value {
            Value::Number(term) => term,
            Value::Unknown(id) => self.as_int(id)?,
            Value::Token | Value::Proof | Value::Constant(_) | Value::Object(_) => return Err(Doubt::Types),
        };
        if self.path.terms.sort(number) == sort { Ok(number) } else { Err(Doubt::Types) }
    }

    fn as_int(&mut self, id: UnknownId) -> Result<Term, Doubt> {
        if self.is_unseen(id) {
            self.unknowns[id.0].view = View::Int(self.path.input(Sort::Int));
        }
        if let View::Int(term) = self.unknown(id).view { Ok(term) } else { Err(Doubt::Types) }
    }

    /// An unknown as a value of the type that has `sibling` among its constructors.
    pub(super) fn as_data(
        &mut self,
        id: UnknownId,
        sibling: ConstructorId,
    ) -> Result<(ConstructorId, Vec<Datum>), Doubt> {
        let program = self.pair.program();
        if self.is_unseen(id) {
            let siblings = program.siblings(sibling);
            let constructor = siblings[self.path.choose(siblings.len())];
            let mut fields = Vec::new();
            for ty in field_types(program, constructor, &self.unknown(id).ty) {
                fields.push(self.part_of(id, ty.representation(), ty));
            }
            self.unknowns[id.0].view = View::Data(constructor, fields);
        }
        if let View::Data(constructor, fields) = &self.unknown(id).view {
            return Ok((*constructor, fields.clone()));
        }
        Err(Doubt::Types)
    }

    /// Notes that an unknown is jumped to with these arguments.
    pub(super) fn as_continuation(&mut self, id: UnknownId, arguments: &[Datum]) -> Result<(), Doubt> {
        let parameters: Vec<Representation> = arguments.iter().map(|&own| self.representation(own)).collect();
        if self.is_unseen(id) {
            self.unknowns[id.0].view = View::Continuation(parameters.clone());
        }
        if matches!(&self.unknown(id).view, View::Continuation(own) if *own == parameters) {
            return Ok(());
        }
        Err(Doubt::Types)
    }

    fn representation(&self, datum: Datum) -> Representation {
        match datum.value {
            Value::Token => Representation::World,
            Value::Proof => Representation::Proof,
            Value::Number(term) => match self.path.terms.sort(term) {
                Sort::Int => Representation::Word,
                Sort::I64 => Representation::I64,
                Sort::F64 => Representation::F64,
            },
            Value::Constant(_) | Value::Object(_) | Value::Unknown(_) => Representation::Word,
        }
    }

    pub(super) fn as_tame_thunk(&mut self, id: UnknownId) -> Result<Fate, Doubt> {
        if self.is_unseen(id) {
            // A random play would seldom get far if most thunks failed.
            let odds = if self.path.is_random() { 8 } else { 3 };
            let fate = match odds - self.path.choose(odds) {
                1 => Fate::Stops,
                2 => Fate::Raises(self.part_of(id, Representation::Word, self.pair.exception.clone())),
                _ => Fate::Returns(self.part_of(id, Representation::Word, value_type(&self.unknown(id).ty))),
            };
            self.unknowns[id.0].view = View::Thunk(fate);
        }
        if let View::Thunk(fate) = self.unknown(id).view { Ok(fate) } else { Err(Doubt::Types) }
    }

    /// An unknown as a block. It may be any of the blocks that are already known, and the result is then that one.
    pub(super) fn as_block(&mut self, id: UnknownId, kind: BlockKind) -> Result<UnknownId, Doubt> {
        if self.is_unseen(id) {
            let others: Vec<UnknownId> =
                (0..self.unknowns.len()).map(UnknownId).filter(|&other| self.may_alias(id, other, kind)).collect();
            self.unknowns[id.0].view = match self.path.choose(others.len() + 1) {
                0 => View::Block { kind, length: self.choose_length(kind), is_lent: false },
                choice => View::Alias(others[choice - 1]),
            };
        }
        let block = if let View::Alias(other) = self.unknown(id).view { other } else { id };
        if matches!(self.unknown(block).view, View::Block { kind: own, .. } if own == kind) {
            return Ok(block);
        }
        Err(Doubt::Types)
    }

    fn may_alias(&self, id: UnknownId, other: UnknownId, kind: BlockKind) -> bool {
        let unknown = self.unknown(id);
        let other = self.unknown(other);
        let View::Block { kind: other_kind, is_lent, .. } = other.view else { return false };
        let was_still_private = is_lent && unknown.turn < other.turn;
        other_kind == kind && !was_still_private && !hold_different_types(&unknown.ty, &other.ty)
    }

    fn choose_length(&mut self, kind: BlockKind) -> usize {
        let lengths = match kind {
            BlockKind::Cell(_) => return 1,
            BlockKind::Array(_) => ARRAY_LENGTHS,
            BlockKind::Bytes => BYTES_LENGTHS,
        };
        self.doubts.add(Doubt::Length);
        lengths[self.path.choose(lengths.len())]
    }

    /// Takes over a block that the terms hand out at the end of this turn.
    pub(super) fn borrow_block(&mut self, kind: BlockKind, length: usize, ty: Type) -> UnknownId {
        let hint = match kind {
            BlockKind::Cell(_) => "cell",
            BlockKind::Array(_) => "array",
            BlockKind::Bytes => "bytes",
        };
        let id = self.add(hint, ty, self.turn + 1);
        self.unknowns[id.0].view = View::Block { kind, length, is_lent: true };
        id
    }

    pub(crate) fn kind_and_length(&self, block: UnknownId) -> (BlockKind, usize) {
        let View::Block { kind, length, .. } = self.unknown(block).view else { unreachable!("it was seen as a block") };
        (kind, length)
    }

    /// What a block held at the start of this turn. The context may have put anything there.
    pub(super) fn initial_contents(&mut self, block: UnknownId) -> &[Datum] {
        if !self.memory.contains_key(&block) {
            let (kind, length) = self.kind_and_length(block);
            let mut contents = Vec::new();
            for _ in 0..length {
                if kind == BlockKind::Bytes {
                    let word = self.path.input(Sort::I64);
                    contents.push(self.path.terms.apply_to_i64(Primitive::I64And, word, 0xff).into());
                } else {
                    contents.push(self.value("x", Representation::Word, element_type(&self.unknown(block).ty)));
                }
            }
            self.memory.insert(block, contents);
        }
        &self.memory[&block]
    }

    pub(super) fn count_arguments(&mut self) -> Term {
        if let Some(count) = self.argument_count {
            return count;
        }
        let word = self.path.input(Sort::I64);
        let count = if self.path.is_random() {
            self.path.terms.apply_to_i64(Primitive::I64And, word, MAX_ARGUMENTS - 1)
        } else {
            self.path.terms.apply_to_i64(Primitive::I64Ushr, word, ARGUMENT_COUNT_SHIFT)
        };
        let is_few = self.path.terms.apply_to_i64(Primitive::I64Lt, count, MAX_ARGUMENTS);
        self.path.prefer(is_few);
        self.argument_count = Some(count);
        count
    }
}
