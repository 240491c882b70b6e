//! Lowers bindings. Objects are allocated inline, by moving the pointer in r15.

use super::{Lowered, Lowering};
use crate::failed;
use crate::layout::*;
use crate::plan::Role;
use crate::shape::{Shape, WRAPPER_HEADER};
use crate::statics::Constant;
use cranelift_codegen::ir::{self, InstBuilder, condcodes::IntCC, types::I64};
use kontra_cps::{Binding, CommandId, Operand, Value, Var};

const MAX_FIELDS: usize = u16::MAX as usize;

struct Object {
    var: Var,
    header: u64,
    tag: u64,
    has_code: bool,
    fields: Vec<Operand>,
}

impl Object {
    fn bytes(&self) -> u64 {
        8 * (1 + u64::from(self.has_code) + self.fields.len() as u64)
    }
}

impl Lowering<'_, '_> {
    pub(super) fn bind(&mut self, id: CommandId, bindings: &[Binding]) -> Lowered {
        let plan = self.plan;
        let (mut objects, mut wrappers, mut immediates) = (Vec::new(), Vec::new(), Vec::new());
        for Binding { var, value, .. } in bindings.iter().filter(|binding| plan.roles[binding.var] == Role::Dynamic) {
            match value {
                Value::Primitive(primitive, atoms) => return self.primitive(id, *var, *primitive, atoms),
                Value::Foreign(function, atoms) => return self.foreign(*var, &plan.program[*function], atoms),
                Value::Construct(constructor, _) if plan.program[*constructor].tag as usize > MAX_FIELDS => {
                    return Err(failed(format!("a type may have at most {MAX_FIELDS} constructors")));
                }
                Value::Construct(constructor, atoms) => match Shape::of(plan.program, *constructor) {
                    Shape::Immediate(word) => immediates.push((*var, word)),
                    Shape::Wrapper(field) => wrappers.push((*var, atoms[field].operand)),
                    Shape::Object(header, order) => {
                        let header = if plan.weak.contains(constructor) { with_kind(header, WEAK) } else { header };
                        let fields = order.into_iter().map(|field| atoms[field].operand).collect();
                        objects.push(Object { var: *var, header, tag: POINTER_TAG, has_code: false, fields });
                    }
                },
                _ => objects.push(self.closure(*var)),
            }
        }
        if objects.iter().any(|object| object.fields.len() >= MAX_FIELDS) {
            return Err(failed(format!("an object may hold at most {MAX_FIELDS} values")));
        }
        let bytes: u64 = objects.iter().map(Object::bytes).sum();
        if bytes > 0 || !wrappers.is_empty() {
            self.reserve(id, bytes + 16 * wrappers.len() as u64)?;
        }
        for (var, word) in immediates {
            let word = self.word(word);
            self.define(var, word);
        }
        for (var, field) in wrappers {
            let n = self.operand(field);
            let word = self.tag_or(n, |this| Ok(this.allocate_pair(WRAPPER_HEADER, n)))?;
            self.define(var, word);
        }
        if bytes > 0 {
            self.fill(&objects, bytes);
        }
        Ok(())
    }

    /// All the addresses come first, since the members of a group can hold each other.
    fn fill(&mut self, objects: &[Object], bytes: u64) {
        let (start, mut offset) = (self.bump(bytes), 0);
        for object in objects {
            let address = self.builder.ins().iadd_imm_s(start, (offset + object.tag) as i64);
            self.define(object.var, address);
            offset += object.bytes();
        }
        let mut index = 0;
        for object in objects {
            let mut words = vec![self.word(object.header as i64)];
            words.extend(object.has_code.then(|| self.constant(Constant::Code(object.var))));
            words.extend(object.fields.iter().map(|&field| self.operand(field)));
            for word in words {
                self.store(word, start, 0, index);
                index += 1;
            }
        }
    }

    fn bump(&mut self, bytes: u64) -> ir::Value {
        let start = self.builder.ins().get_pinned_reg(I64);
        let end = self.builder.ins().iadd_imm_s(start, bytes as i64);
        self.builder.ins().set_pinned_reg(end);
        start
    }

    /// An object with one field.
    pub(super) fn allocate_pair(&mut self, header: u64, field: ir::Value) -> ir::Value {
        let (start, header) = (self.bump(16), self.word(header as i64));
        self.store(header, start, 0, 0);
        self.store(field, start, 0, 1);
        self.builder.ins().iadd_imm_s(start, POINTER_TAG as i64)
    }

    /// The immediate for a raw integer, or the result of `boxed` if it does not fit.
    pub(super) fn tag_or(
        &mut self,
        n: ir::Value,
        boxed: impl FnOnce(&mut Self) -> Lowered<ir::Value>,
    ) -> Lowered<ir::Value> {
        let word = self.builder.ins().ishl_imm_u(n, 2);
        let back = self.builder.ins().sshr_imm_u(word, 2);
        let is_too_large = self.builder.ins().icmp(IntCC::NotEqual, back, n);
        self.unless(is_too_large, word, boxed)
    }

    fn closure(&self, var: Var) -> Object {
        let (plan, node) = (self.plan, self.unit.references.code(var).into());
        let (kind, tag, extra) = match self.selected_field(var) {
            Some(index) => (SELECTOR, THUNK_TAG, index),
            None if plan.is_thunk(var) => (THUNK, THUNK_TAG, node),
            None => (CLOSURE, POINTER_TAG, node),
        };
        let (has_code, free) = (!plan.is_only_called(var), plan.free(var));
        let pointers = free.iter().filter(|&&var| self.is_pointer(var)).count();
        let header = header(kind, (usize::from(has_code) + free.len() - pointers) as u64, pointers as u64, extra);
        Object { var, header, tag, has_code, fields: free.iter().map(|&var| Operand::Var(var)).collect() }
    }

    /// The index of the word that a thunk picks, if it only forces a record and gives one of its fields.
    fn selected_field(&self, var: Var) -> Option<u64> {
        let kontra_cps::analysis::Selector { record: source, constructor, field } =
            kontra_cps::analysis::Selector::of(self.plan.program, self.plan.values[var]?)?;
        let Shape::Object(_, order) = Shape::of(self.plan.program, constructor) else { return None };
        (self.plan.free(var) == [source]).then_some(1 + order.iter().position(|&own| own == field)? as u64)
    }
}
