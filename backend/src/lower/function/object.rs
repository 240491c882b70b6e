//! Lowers `let` and `let rec`. Objects are allocated inline, by moving the allocation pointer.

use super::emit::UNTAGGED;
use super::{Lowering, Next};
use crate::Error;
use crate::closure::Role;
use crate::contract::{FIRST_FIELD_WORD, HEADER_WORD, Header, Kind, POINTER_TAG, THUNK_TAG, WORD_BYTES};
use crate::limits::MAX_OBJECT_WORDS;
use crate::lower::statics::Constant;
use crate::shape::{Shape, WRAPPER_HEADER, field_word};
use cranelift_codegen::ir::{self, InstBuilder};
use kontra_cps::analysis::Selector;
use kontra_cps::support::unknown_variant;
use kontra_cps::{Atom, Binding, CommandId, ConstructorId, Operand, Value, Var};

/// The size of an object with one field.
pub(super) const BOX_BYTES: u64 = 2 * WORD_BYTES;

/// Consecutive `let`s are allocated in one step until they take this many bytes, which keeps few values live at once.
const MAX_MERGED_BYTES: u64 = 256;

/// How a closure or a thunk on the heap is laid out: a header, perhaps the code, and then its free variables.
#[derive(Clone, Copy)]
pub(super) struct ClosureLayout {
    pub(super) tag: u64,
    has_code: bool,
}

impl ClosureLayout {
    /// The index of the word that holds the free variable at this position.
    pub(super) fn captured_word(self, position: usize) -> u64 {
        1 + u64::from(self.has_code) + position as u64
    }
}

/// An object that is to be allocated.
pub(super) struct Object {
    pub(super) var: Var,
    header: Header,
    tag: u64,
    /// Whether the code of `var` comes before the fields.
    has_code: bool,
    pub(super) fields: Vec<Operand>,
}

impl Object {
    /// How many words follow the header.
    fn words(&self) -> u64 {
        u64::from(self.has_code) + self.fields.len() as u64
    }

    pub(super) fn bytes(&self) -> u64 {
        WORD_BYTES * (1 + self.words())
    }
}

/// What the members of one group, or of several in a row, come to.
#[derive(Default)]
pub(super) struct Members {
    /// The constructors without fields, each with its word.
    immediates: Vec<(Var, i64)>,
    /// The wrappers, each with its integer. Whether one needs an object is known only at run time.
    wrappers: Vec<(Var, Operand)>,
    pub(super) objects: Vec<Object>,
}

impl Members {
    /// What they take if every wrapper needs an object.
    pub(super) fn most_bytes(&self) -> u64 {
        self.objects.iter().map(Object::bytes).sum::<u64>() + BOX_BYTES * self.wrappers.len() as u64
    }
}

impl Lowering<'_> {
    /// Lowers the group of the command `first`, with those after it that can be allocated in the same step. Only
    /// the dynamic bindings need code here.
    pub(super) fn lower_lets(&mut self, first: CommandId) -> Result<Next, Error> {
        let plan = self.plan;
        let mut members = Members::default();
        let mut id = first;
        while let Some((bindings, body)) = plan.program[id].group() {
            // A recursive group may be very large, so it has a heap check of its own.
            let is_object = |binding: &Binding| !matches!(binding.value, Value::Primitive(..) | Value::Foreign(..));
            let can_join = matches!(bindings, [binding] if is_object(binding));
            if id != first && (!can_join || members.most_bytes() >= MAX_MERGED_BYTES) {
                break;
            }
            for binding in bindings.iter().filter(|binding| plan.role(binding.var) == Role::Dynamic) {
                let var = binding.var;
                match &binding.value {
                    Value::Primitive(primitive, arguments) => {
                        debug_assert_eq!(bindings.len(), 1, "a primitive is never in a recursive group");
                        self.lower_primitive(id, var, *primitive, arguments)?;
                        return Ok(Next::Command(body));
                    }
                    Value::Foreign(function, arguments) => {
                        debug_assert_eq!(bindings.len(), 1, "a call to C is never in a recursive group");
                        let result = self.call_foreign(&plan.program[*function], arguments)?;
                        self.define(var, result);
                        return Ok(Next::Command(body));
                    }
                    Value::Construct(constructor, atoms) => {
                        self.add_constructor(&mut members, var, *constructor, atoms);
                    }
                    Value::Continuation(..) | Value::Thunk(..) => members.objects.push(self.closure(var)),
                    other => unknown_variant(other),
                }
            }
            id = body;
        }

        if let Some(producer) = self.producer(first, &members, id) {
            self.lower_producer(&producer, members)?;
            return Ok(Next::Done);
        }
        self.allocate_members(first, &members)?;
        Ok(Next::Command(id))
    }

    fn add_constructor(&self, members: &mut Members, var: Var, id: ConstructorId, atoms: &[Atom]) {
        match Shape::of(self.plan.program, id) {
            Shape::Immediate(word) => members.immediates.push((var, word)),
            Shape::Wrapper { field } => members.wrappers.push((var, atoms[field].operand)),
            Shape::Object { header, fields } => {
                let fields = fields.into_iter().map(|field| atoms[field].operand).collect();
                members.objects.push(Object { var, header, tag: POINTER_TAG, has_code: false, fields });
            }
        }
    }

    pub(super) fn closure_layout(&self, var: Var) -> ClosureLayout {
        let tag = if self.plan.is_thunk(var) { THUNK_TAG } else { POINTER_TAG };
        ClosureLayout { tag, has_code: !self.plan.is_only_called(var) }
    }

    /// The object of a continuation or a thunk.
    fn closure(&self, var: Var) -> Object {
        let ClosureLayout { tag, has_code } = self.closure_layout(var);
        let free = self.plan.free(var);
        debug_assert!(free.is_sorted_by_key(|&held| self.is_uniform(held)), "the raw words of an object come first");
        let uniform_words = free.iter().filter(|&&held| self.is_uniform(held)).count() as u64;
        let raw_words = u64::from(has_code) + free.len() as u64 - uniform_words;

        let mut fields: Vec<Operand> = free.iter().map(|&held| Operand::Var(held)).collect();
        let node = self.unit.references.node_of_code(var);
        let header = if self.plan.is_weak(var) {
            // The last word is for the value.
            fields.push(Operand::Int(0));
            Header::new(Kind::Weak, raw_words, uniform_words + 1).with_extra(node.into())
        } else if let Some(word) = self.selected_word(var) {
            Header::new(Kind::Selector, raw_words, uniform_words).with_extra(word)
        } else {
            let kind = if self.plan.is_thunk(var) { Kind::Thunk } else { Kind::Closure };
            Header::new(kind, raw_words, uniform_words).with_extra(node.into())
        };
        Object { var, header, tag, has_code, fields }
    }

    /// If a thunk only forces a record that it holds and gives one of its fields, the index of that field's word.
    fn selected_word(&self, thunk: Var) -> Option<u64> {
        let program = self.plan.program;
        let selector = Selector::of(program, self.plan.definition(thunk)?)?;
        if self.plan.free(thunk) != [selector.record] {
            return None;
        }
        let Shape::Object { fields, .. } = Shape::of(program, selector.constructor) else { return None };
        let position = fields.iter().position(|&field| field == selector.field)?;
        Some(field_word(position))
    }

    /// Defines the members of a group, after one heap check for them all.
    fn allocate_members(&mut self, id: CommandId, members: &Members) -> Result<(), Error> {
        // Constructors have passed `check_limits`, but what a closure holds is known only here.
        if members.objects.iter().any(|object| object.words() > MAX_OBJECT_WORDS) {
            let reason = format!("a closure holds more values than the limit of {MAX_OBJECT_WORDS}, with its code");
            return Err(Error::cannot_generate(reason));
        }
        let most_bytes = members.most_bytes();
        if most_bytes > 0 {
            self.reserve(id, most_bytes)?;
        }
        self.place_members(members)
    }

    /// Defines the members of a group, in room that has been reserved.
    pub(super) fn place_members(&mut self, members: &Members) -> Result<(), Error> {
        // Immediates and wrappers hold no other member, but an object may hold them. So they come first.
        for &(var, word) in &members.immediates {
            let word = self.word(word);
            self.define(var, word);
        }
        for &(var, integer) in &members.wrappers {
            let integer = self.operand(integer);
            let (immediate, is_too_large) = self.try_to_tag(integer);
            let word =
                self.fast_unless(immediate, is_too_large, |this| Ok(this.allocate_box(WRAPPER_HEADER, integer)))?;
            self.define(var, word);
        }
        if !members.objects.is_empty() {
            self.allocate_objects(&members.objects);
        }
        Ok(())
    }

    /// Allocates objects side by side, in room that has been reserved.
    pub(super) fn allocate_objects(&mut self, objects: &[Object]) {
        let bytes = objects.iter().map(Object::bytes).sum();
        let start = self.bump(bytes);

        // All the addresses come first, since the members of a group can hold each other.
        let mut offset = 0;
        for object in objects {
            let pointer = self.builder.ins().iadd_imm_s(start, (offset + object.tag) as i64);
            self.define(object.var, pointer);
            offset += object.bytes();
        }

        let mut index = 0;
        for object in objects {
            for word in self.words_of(object) {
                self.store(word, start, UNTAGGED, index);
                index += 1;
            }
        }
        debug_assert_eq!(WORD_BYTES * index, bytes);
    }

    fn words_of(&mut self, object: &Object) -> Vec<ir::Value> {
        let mut words = Vec::with_capacity((object.bytes() / WORD_BYTES) as usize);
        words.push(self.word(object.header.bits() as i64));
        if object.has_code {
            words.push(self.constant(Constant::Code(object.var)));
        }
        for &field in &object.fields {
            words.push(self.operand(field));
        }
        words
    }

    /// Allocates an object with one field, in room that has been reserved.
    pub(super) fn allocate_box(&mut self, header: Header, field: ir::Value) -> ir::Value {
        let start = self.bump(BOX_BYTES);
        let header = self.word(header.bits() as i64);
        self.store(header, start, UNTAGGED, HEADER_WORD);
        self.store(field, start, UNTAGGED, FIRST_FIELD_WORD);
        self.builder.ins().iadd_imm_s(start, POINTER_TAG as i64)
    }

    /// Moves the allocation pointer past this many bytes, and gives their address.
    fn bump(&mut self, bytes: u64) -> ir::Value {
        let start = self.allocation_pointer();
        let end = self.builder.ins().iadd_imm_s(start, bytes as i64);
        self.set_allocation_pointer(end);
        start
    }
}
