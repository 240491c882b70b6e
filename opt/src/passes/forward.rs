//! Forwarding: a read of a cell or of an element gives what was last written there, or read from there, if only `let`s
//! and `case`s lie between.
//!
//!     let u = cell.set(w, c, &x) in let t = cell.get(w, c) in b    ~>    let u = cell.set(w, c, &x) in b[&x/t]
//!
//! Typing is preserved, because what was stored has the type of what is read, unless the cell itself is polymorphic.

use crate::analysis::memory::{Access, Action};
use crate::context::Context;
use cranelift_entity::{EntitySet, SecondaryMap};
use kontra_cps::{Atom, Command, CommandId, Primitive, Value, Var};

/// How many locations are remembered. Each write is compared with them all.
const MAX_KNOWN: usize = 16;

#[derive(Clone, Copy, PartialEq)]
struct Location {
    memory: Var,
    /// A cell has none.
    index: Option<Atom>,
}

#[derive(Clone, Copy)]
struct Known {
    location: Location,
    contents: Atom,
}

/// A command that is still to be visited, with what is known on the way to it.
struct Pending {
    command: CommandId,
    known: Vec<Known>,
}

struct Forwarder<'c> {
    context: &'c mut Context,
    replacements: SecondaryMap<Var, Option<Atom>>,
    /// The variables that are bound to new memory. No two of them are aliases.
    allocated: EntitySet<Var>,
}

pub(crate) fn forward(context: &mut Context) {
    let mut pending = vec![Pending { command: context.root(), known: Vec::new() }];
    let mut forwarder = Forwarder { context, replacements: SecondaryMap::new(), allocated: EntitySet::new() };
    while let Some(Pending { command: id, mut known }) = pending.pop() {
        forwarder.visit(id, &mut known);

        // Anything may have been written before a definition runs.
        let command = &forwarder.context[id];
        for (_, body) in command.bindings().iter().filter_map(|binding| binding.value.code()) {
            pending.push(Pending { command: body, known: Vec::new() });
        }
        for arm in command.arms() {
            pending.push(Pending { command: arm.body, known: known.clone() });
        }
        if let Some((_, body)) = command.group() {
            pending.push(Pending { command: body, known });
        }
    }
}

impl Forwarder<'_> {
    fn visit(&mut self, id: CommandId, known: &mut Vec<Known>) {
        self.context[id].substitute(|var| self.replacements[var].unwrap_or(var.into()));
        if let Command::Let(binding, _) = &self.context[id]
            && let Value::Primitive(primitive, _) = binding.value
            && matches!(primitive.lazy_twin(), Primitive::CellNew | Primitive::ArrayNew | Primitive::ArrayClone)
        {
            self.allocated.insert(binding.var);
        }
        let Some(Access { result, memory, index, action }) = Access::of(&self.context[id]) else { return };
        let location = Location { memory, index };

        let contents = match action {
            Action::Create(contents) => contents,
            Action::Write(contents) => {
                known.retain(|other| self.are_distinct(other.location, location));
                contents
            }
            Action::Read => {
                if let Some(earlier) = known.iter().find(|other| other.location == location) {
                    self.replacements[result] = Some(earlier.contents);
                    self.context.unbind(id);
                    return;
                }
                result.into()
            }
        };
        if !self.context.is_polymorphic(memory) {
            if known.len() == MAX_KNOWN {
                known.remove(0);
            }
            known.push(Known { location, contents });
        }
    }

    fn are_distinct(&self, first: Location, second: Location) -> bool {
        let are_both_new = self.allocated.contains(first.memory) && self.allocated.contains(second.memory);
        if are_both_new && first.memory != second.memory {
            return true;
        }
        match (first.index, second.index) {
            (None, None) => false,
            (Some(one), Some(other)) => one.var().is_none() && other.var().is_none() && one != other,
            (None, Some(_)) | (Some(_), None) => true,
        }
    }
}
