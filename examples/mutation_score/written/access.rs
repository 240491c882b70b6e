//! Loads and stores, and a correct way to forward and to kill them. A mutant supplies the mistake: an alias analysis
//! that is too bold, or a path that runs through unknown code.

use crate::edit::{forward, redefine};
use crate::literal::{as_raw, raw};
use crate::query::{Transfer, resumption};
use crate::site::{Fired, Site};
use kontra::ir::{Atom, Command, CommandId, Primitive, Program, Value, Var};

/// The kind of element that is accessed.
#[derive(Clone, Copy, PartialEq)]
pub enum Element {
    Cell,
    Array,
    Byte,
    Word,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    Load,
    Store(Atom),
    /// It reads every element.
    Clone,
}

#[derive(Clone, Copy)]
pub struct Access {
    pub id: CommandId,
    pub result: Var,
    pub element: Element,
    pub action: Action,
    pub object: Atom,
    pub index: Option<Atom>,
}

impl Access {
    pub fn at(program: &Program, id: CommandId) -> Option<Self> {
        let Command::Let(binding, _) = &program[id] else { return None };
        let Value::Primitive(primitive, operands) = &binding.value else { return None };
        let (element, action) = match primitive {
            Primitive::CellGet => (Element::Cell, Action::Load),
            Primitive::CellSet => (Element::Cell, Action::Store(operands[2])),
            Primitive::ArrayGet => (Element::Array, Action::Load),
            Primitive::ArraySet => (Element::Array, Action::Store(operands[3])),
            Primitive::ArrayClone => (Element::Array, Action::Clone),
            Primitive::BytesGet8 => (Element::Byte, Action::Load),
            Primitive::BytesSet8 => (Element::Byte, Action::Store(operands[3])),
            Primitive::BytesClone => (Element::Byte, Action::Clone),
            Primitive::BytesGet64 => (Element::Word, Action::Load),
            Primitive::BytesSet64 => (Element::Word, Action::Store(operands[3])),
            _ => return None,
        };
        let index = if element == Element::Cell { None } else { operands.get(2).copied() };
        Some(Self { id, result: binding.var, element, action, object: operands[1], index })
    }

    pub fn is_store(&self) -> bool {
        matches!(self.action, Action::Store(_))
    }

    pub fn is_same_place(&self, other: &Access) -> bool {
        self.element == other.element && self.object == other.object && self.index == other.index
    }

    pub fn is_in_bytes(&self) -> bool {
        matches!(self.element, Element::Byte | Element::Word)
    }

    pub fn has_other_constant_index(&self, other: &Access) -> bool {
        let is_constant = |access: &Access| access.index.and_then(as_raw).is_some();
        is_constant(self) && is_constant(other) && self.index != other.index
    }
}

/// Tells whether two accesses may touch the same memory.
pub type AliasAnalysis = fn(&Access, &Access) -> bool;

/// The correct analysis.
pub fn may_alias(first: &Access, second: &Access) -> bool {
    if first.element == second.element {
        !first.has_other_constant_index(second)
    } else {
        first.is_in_bytes() && second.is_in_bytes()
    }
}

/// An access, and those that follow it.
pub struct Path {
    pub first: Access,
    pub later: Vec<Access>,
}

pub fn accesses(program: &Program, spine: CommandId) -> Vec<Access> {
    program.spine(spine).filter_map(|id| Access::at(program, id)).collect()
}

impl Path {
    /// The path along the spine from a site, if that accesses this kind of element.
    pub fn of(site: &Site, element: Element) -> Option<Self> {
        let first = Access::at(site.program, site.id).filter(|first| first.element == element)?;
        Some(Self { first, later: accesses(site.program, site.body()?) })
    }

    /// The path from a site that goes on where its spine resumes, as if nothing ran in between.
    pub fn across(site: &Site, transfer: Transfer) -> Option<Self> {
        let mut path = Self::of(site, Access::at(site.program, site.id)?.element)?;
        path.later.extend(accesses(site.program, resumption(site.program, site.id, transfer)?.body));
        Some(path)
    }

    /// The loads from the first access's place that come before anything overwrites it.
    pub fn reached_loads(&self, may_alias: AliasAnalysis) -> Vec<Access> {
        let unchanged = self.later.iter().take_while(|later| !(later.is_store() && may_alias(&self.first, later)));
        unchanged.filter(|later| later.action == Action::Load && later.is_same_place(&self.first)).copied().collect()
    }

    /// Gives the loads that a store reaches the value that it stored.
    pub fn forward_store(&self, site: &mut Site, may_alias: AliasAnalysis) -> Fired {
        let Action::Store(stored) = self.first.action else { return None };
        let mut fired = None;
        for load in self.reached_loads(may_alias) {
            fired = match load.element {
                Element::Byte => {
                    redefine(site.program, load.id, Value::Primitive(Primitive::I64And, vec![stored, raw(0xff)]))
                }
                Element::Cell | Element::Array | Element::Word => forward(site.program, load.id, stored),
            };
        }
        fired
    }

    /// Gives the loads that a load reaches its result.
    pub fn share_load(&self, site: &mut Site, may_alias: AliasAnalysis) -> Fired {
        if self.first.action != Action::Load {
            return None;
        }
        let mut fired = None;
        for load in self.reached_loads(may_alias) {
            fired = forward(site.program, load.id, self.first.result.into());
        }
        fired
    }

    /// Drops a store that is overwritten before anything reads it.
    pub fn kill_store(&self, site: &mut Site, may_alias: AliasAnalysis) -> Fired {
        let mut unread = self.later.iter().take_while(|later| later.is_store() || !may_alias(&self.first, later));
        if self.first.is_store() && unread.any(|later| later.is_store() && later.is_same_place(&self.first)) {
            site.forward(raw(0))
        } else {
            None
        }
    }
}
