//! A solver for constraints that say whether two variables have the same role. It is union-find with a parity bit.

use crate::Var;

/// What a variable is to the analysis of brackets.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// A return point, a label or a return parameter.
    Local,
    /// Anything else, functions included.
    Value,
}

/// The constraints have no solution.
pub(super) struct Conflict;

/// An edge from a node towards the root of its tree. A root links to itself.
#[derive(Clone, Copy)]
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

#[derive(Clone)]
pub(super) struct Roles {
    links: Vec<Link>,
}

impl Roles {
    pub(super) fn new(variables: usize) -> Self {
        Self { links: (0..=variables as u32).map(|node| Link { to: node, differs: false }).collect() }
    }

    /// A variable's role, if the constraints so far decide it.
    pub(super) fn get(&mut self, var: Var) -> Option<Role> {
        match self.find(node(var)) {
            Link { to: VALUE, differs: true } => Some(Role::Local),
            Link { to: VALUE, differs: false } => Some(Role::Value),
            Link { .. } => None,
        }
    }

    pub(super) fn assign(&mut self, var: Var, role: Role) -> Result<(), Conflict> {
        self.union(node(var), Link { to: VALUE, differs: role == Role::Local })
    }

    /// Requires that exactly one of two variables is a local.
    pub(super) fn oppose(&mut self, first: Var, second: Var) -> Result<(), Conflict> {
        self.union(node(first), Link { to: node(second), differs: true })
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
    fn union(&mut self, node: u32, wanted: Link) -> Result<(), Conflict> {
        let first = self.find(node);
        let second = self.find(wanted.to);
        let differs = wanted.differs ^ first.differs ^ second.differs;
        if first.to != second.to {
            self.links[first.to.max(second.to) as usize] = Link { to: first.to.min(second.to), differs };
        } else if differs {
            return Err(Conflict);
        }
        Ok(())
    }
}
