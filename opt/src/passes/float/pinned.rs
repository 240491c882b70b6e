//! Finds the work that must run each time, although it is given no token.
//!
//! Its author may have asked for that, with `noinline`. Or it makes a token with `world.assume`, whose promise lets
//! only arrays and bytes be shared (docs/ir.md, "What is trusted"). Any other use of a token pins the work, so lazy input
//! and tracing stay where they are.

use crate::context::Context;
use cranelift_entity::{EntitySet, SecondaryMap};
use kontra_cps::analysis::Occurrences;
use kontra_cps::{Command, Effect, Primitive, Representation, Type, Value, Var};

pub(super) struct Pinned<'a> {
    context: &'a Context,
    occurrences: &'a Occurrences,
    /// Whether the program has made the promise of `world.assume`.
    assumes: bool,
    /// The `noinline` bindings, and the functions that lead to a pinned command.
    variables: EntitySet<Var>,
}

impl<'a> Pinned<'a> {
    pub(super) fn of(context: &'a Context, occurrences: &'a Occurrences) -> Self {
        let mut bindings = occurrences.commands().iter().flat_map(|&id| context[id].bindings());
        let assumes = bindings.any(|binding| matches!(binding.value, Value::Primitive(Primitive::WorldAssume, _)));
        let mut pinned = Self { context, occurrences, assumes, variables: EntitySet::new() };

        // A command belongs to the innermost function around it, and `k` stands for the top level.
        let mut users = SecondaryMap::<Var, Vec<Var>>::new();
        let mut worklist = Vec::new();
        let mut pending = vec![(context.root(), context.halt())];
        while let Some((id, owner)) = pending.pop() {
            let command = &context[id];
            if pinned.has_effect(command) {
                worklist.push(owner);
            }
            command.for_each_use(|var| users[var].push(owner));
            for binding in command.bindings() {
                if context.is_opaque(binding.var) {
                    worklist.push(binding.var);
                }
                let Some((_, body)) = binding.value.code() else { continue };
                let is_function = context.function_body(binding).is_some();
                pending.push((body, if is_function { binding.var } else { owner }));
            }
            pending.extend(command.group().map(|(_, body)| (body, owner)));
            pending.extend(command.arms().iter().map(|arm| (arm.body, owner)));
        }

        while let Some(var) = worklist.pop() {
            if var != context.halt() && pinned.variables.insert(var) {
                worklist.extend(&users[var]);
            }
        }
        pinned
    }

    /// Whether a command, apart from its children, must run each time.
    pub(super) fn includes(&self, command: &Command) -> bool {
        let mut is_pinned = self.has_effect(command);
        command.for_each_use(|var| is_pinned |= self.names(var));
        is_pinned
    }

    /// Whether a use of a variable pins the work that holds it.
    pub(super) fn names(&self, var: Var) -> bool {
        self.variables.contains(var)
    }

    /// Whether a command itself does something that the promise of `world.assume` does not cover.
    fn has_effect(&self, command: &Command) -> bool {
        if let Command::Let(binding, _) = command
            && let Value::Primitive(primitive, _) = binding.value
        {
            let is_pure = matches!(primitive.effect(), Effect::Cheap | Effect::Pure | Effect::Divides);
            let is_promised =
                primitive == Primitive::WorldAssume || (self.assumes && is_on_storage(primitive.lazy_twin()));
            return !is_pure && !is_promised;
        }
        // A token may be passed on to code that is read in turn.
        if let Command::Jump(target, _) = *command
            && (self.context.is_local(target) || self.occurrences.continuation(self.context, target).is_some())
        {
            return false;
        }
        let mut uses_token = false;
        command.for_each_use(|var| uses_token |= self.context.representation(var) == Representation::World);
        uses_token
    }
}

/// Whether a primitive takes or makes an array or bytes.
fn is_on_storage(primitive: Primitive) -> bool {
    let mut types = primitive.parameters().iter().chain([primitive.result()]);
    types.any(|ty| *ty == Type::Bytes || matches!(ty, Type::Apply(head, _) if **head == Type::Array))
}
