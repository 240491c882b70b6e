//! A solver for constraints that say whether two variables have the same role. It is union-find with a parity bit.

use super::constraints::{Cause, Constraints, Role, Transfer};
use crate::Var;

/// What the constraints say of a variable's role.
#[derive(Clone, Copy)]
pub(super) enum Standing {
    Decided(Role),
    /// It has the role of its class, or the other role if `differs`. Each class may have either.
    Undecided {
        class: u32,
        differs: bool,
    },
}

/// An edge from a node towards the root of its tree. A root links to itself.
#[derive(Clone, Copy, PartialEq)]
struct Link {
    to: u32,
    /// Whether the two ends have different roles.
    differs: bool,
}

/// The node that stands for [`Role::Value`]. A union keeps the lower-numbered root, so this is always a root.
const VALUE: u32 = 0;

fn node(var: Var) -> u32 {
    var.as_u32() + 1
}

pub(super) struct Roles {
    links: Vec<Link>,
    has_conflict: bool,
}

impl Constraints for Roles {
    fn require(&mut self, var: Var, cause: Cause) {
        let wanted = Link { to: VALUE, differs: cause.role() == Role::Local };
        // Most variables are decided where they are bound, and each use only says the same again.
        if self.links[node(var) as usize] != wanted {
            self.union(node(var), wanted);
        }
    }

    fn oppose(&mut self, continuation: Var, operand: Var, _: Transfer) {
        self.union(node(continuation), Link { to: node(operand), differs: true });
    }
}

impl Roles {
    pub(super) fn new(variables: usize) -> Self {
        let links = (0..=variables as u32).map(|node| Link { to: node, differs: false }).collect();
        Self { links, has_conflict: false }
    }

    /// Whether the constraints so far have no solution.
    pub(super) fn has_conflict(&self) -> bool {
        self.has_conflict
    }

    pub(super) fn standing(&mut self, var: Var) -> Standing {
        match self.find(node(var)) {
            Link { to: VALUE, differs: true } => Standing::Decided(Role::Local),
            Link { to: VALUE, differs: false } => Standing::Decided(Role::Value),
            Link { to, differs } => Standing::Undecided { class: to, differs },
        }
    }

    /// The link from a node to its root. Halves the path on the way.
    fn find(&mut self, node: u32) -> Link {
        let mut path = Link { to: node, differs: false };
        loop {
            let parent = self.links[path.to as usize];
            if parent.to == path.to {
                return path;
            }
            let grandparent = self.links[parent.to as usize];
            let shortcut = Link { to: grandparent.to, differs: parent.differs != grandparent.differs };
            self.links[path.to as usize] = shortcut;
            path = Link { to: shortcut.to, differs: path.differs != shortcut.differs };
        }
    }

    /// Requires that `node` has the role of `wanted.to`, or the other role if `wanted.differs`.
    #[inline]
    fn union(&mut self, node: u32, wanted: Link) {
        let first = self.find(node);
        let second = self.find(wanted.to);
        let differs = wanted.differs ^ first.differs ^ second.differs;
        if first.to != second.to {
            self.links[first.to.max(second.to) as usize] = Link { to: first.to.min(second.to), differs };
        } else if differs {
            self.has_conflict = true;
        }
    }
}
