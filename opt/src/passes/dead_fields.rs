//! Dead fields: a lazy field that no `case` of a whole program reads is filled with one thunk that is never forced.
//!
//!     let d = Show(show, showList) in c
//!     ~>    let poly lazy absent(r) = case 0 of {} in let d = Show(show, absent) in c
//!
//! What was there can then go, such as the methods of a dictionary that are never called. Typing is preserved, because
//! `absent` has every lazy type.

use crate::context::Context;
use kontra_cps::analysis::UseCounts;
use kontra_cps::{Binding, Command, CommandId, ConstructorId, DataId, Pattern, Type, Value, check_closed};
use rustc_hash::FxHashSet;

#[derive(PartialEq, Eq, Hash)]
struct FieldId {
    constructor: ConstructorId,
    index: usize,
}

/// A thunk that is put in a field that nothing reads.
struct DeadOperand {
    group: CommandId,
    /// The position of the constructor's binding in the group.
    member: usize,
    /// The position of the thunk among the constructor's operands.
    field: usize,
}

pub(crate) fn dead_fields(context: &mut Context) {
    // An unknown continuation could read anything, and only a pure program has polymorphic thunks.
    if !context.is_pure() || check_closed(context).is_err() {
        return;
    }
    let commands = context.commands();
    let read = fields_read(context, &commands);
    let dead = dead_operands(context, &commands, &read);
    if !dead.is_empty() {
        fill_with_absent(context, &dead);
    }
}

fn fields_read(context: &Context, commands: &[CommandId]) -> FxHashSet<FieldId> {
    let uses = UseCounts::of(context);
    let mut read = FxHashSet::default();
    for arm in commands.iter().flat_map(|&id| context[id].arms()) {
        let Pattern::Constructor(constructor, ref fields) = arm.pattern else { continue };
        for (index, &field) in fields.iter().enumerate() {
            if uses.get(field) > 0 {
                read.insert(FieldId { constructor, index });
            }
        }
    }

    // A coercion may hand a box to a `case` on another type (docs/ir.md, "Coercions").
    for data in types_that_change(context) {
        if let [constructor] = context[data].constructors[..] {
            read.insert(FieldId { constructor, index: 0 });
        }
    }
    read
}

/// The declared types that an axiom relates to other declared types.
fn types_that_change(context: &Context) -> Vec<DataId> {
    let Some(coercion) = context.coercion_type() else { return Vec::new() };
    let mut found = Vec::new();
    for &axiom in &context[coercion].constructors {
        let fields = &context[axiom].fields;
        if let Some(left) = head_of_side(&fields[0].ty)
            && let Some(right) = head_of_side(&fields[1].ty)
            && left != right
        {
            found.extend([left, right]);
        }
    }
    found
}

/// The `T` of `equal α (T σ…)`.
fn head_of_side(witness: &Type) -> Option<DataId> {
    let Type::Equal(_, side) = witness else { return None };
    let mut head = &**side;
    while let Type::Apply(function, _) = head {
        head = function;
    }
    if let Type::Data(data) = *head { Some(data) } else { None }
}

fn dead_operands(context: &Context, commands: &[CommandId], read: &FxHashSet<FieldId>) -> Vec<DeadOperand> {
    let mut dead = Vec::new();
    for &group in commands {
        for (member, binding) in context[group].bindings().iter().enumerate() {
            let Value::Construct(constructor, ref operands) = binding.value else { continue };
            for (index, field) in context[constructor].fields.iter().enumerate() {
                // A literal keeps nothing alive, so it may as well stay.
                let holds_thunk = matches!(field.ty, Type::Lazy(_)) && operands[index].var().is_some();
                if holds_thunk && !read.contains(&FieldId { constructor, index }) {
                    dead.push(DeadOperand { group, member, field: index });
                }
            }
        }
    }
    dead
}

fn fill_with_absent(context: &mut Context, dead: &[DeadOperand]) {
    let absent = context.var("absent");
    context.set_poly(absent, true);
    for operand in dead {
        context[operand.group].bindings_mut()[operand.member].value.atoms_mut()[operand.field] = absent.into();
    }
    let root = context.root();
    let result = context.fresh_local("r");
    let body = context.add_near(root, Command::unreachable());
    context.bind_before(root, Binding::new(absent, Value::Thunk(result, body)));
}
