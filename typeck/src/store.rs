//! Shared types, with unification, generalisation and instantiation.

use kontra_cps::{DataId, Span, Type, deeper};
use rustc_hash::FxHashMap;

/// Types can double at each `let`, so their total size is bounded.
pub(crate) const MAX_NODES: usize = 8_000_000;
const GENERIC: u32 = u32::MAX;

pub(crate) type Ty = usize;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Head {
    /// A variable, and whether it may not stand for a `lazy` type.
    Var(bool),
    Link(Ty),
    Int,
    I64,
    F64,
    World,
    Not,
    Lazy,
    Data(DataId),
}

pub(crate) struct Node {
    pub(crate) head: Head,
    pub(crate) parts: smallvec::SmallVec<[Ty; 2]>,
    pub(crate) origin: Span,
    /// No variable inside has a higher level.
    level: u32,
    visit: u64,
}

pub(crate) enum Clash {
    Differ(Ty, Ty),
    Infinite(Ty, Ty),
    Range(Ty, Ty),
}

#[derive(Default)]
pub(crate) struct Store {
    pub(crate) nodes: Vec<Node>,
    pub(crate) level: u32,
    pub(crate) place: Span,
    visit: u64,
}

impl Store {
    pub(crate) fn make(&mut self, head: Head, parts: &[Ty]) -> Ty {
        let level = match head {
            Head::Var(_) => self.level,
            _ => parts.iter().map(|&part| self.nodes[self.find(part)].level).max().unwrap_or(0),
        };
        self.nodes.push(Node { head, parts: parts.into(), origin: self.place, level, visit: 0 });
        self.nodes.len() - 1
    }

    pub(crate) fn find(&self, mut ty: Ty) -> Ty {
        while let Head::Link(next) = self.nodes[ty].head {
            ty = next;
        }
        ty
    }

    fn compress(&mut self, mut ty: Ty) -> Ty {
        let root = self.find(ty);
        while let Head::Link(next) = self.nodes[ty].head {
            self.nodes[ty].head = Head::Link(root);
            ty = next;
        }
        root
    }

    pub(crate) fn written(&mut self, ty: &Type, var: &mut dyn FnMut(&mut Self, u32) -> Ty) -> Ty {
        let (head, parts) = match ty {
            Type::Var(n) => return var(self, *n),
            Type::Int => (Head::Int, vec![]),
            Type::I64 => (Head::I64, vec![]),
            Type::F64 => (Head::F64, vec![]),
            Type::World => (Head::World, vec![]),
            Type::Data(data) => (Head::Data(*data), vec![]),
            Type::Not(parts) => (Head::Not, parts.iter().map(|part| deeper(|| self.written(part, var))).collect()),
            Type::Lazy(inner) => (Head::Lazy, vec![deeper(|| self.written(inner, var))]),
            Type::Apply(head, last) => {
                let (head, last) = (self.written(head, var), self.written(last, var));
                (self.nodes[head].head, [&self.nodes[head].parts[..], &[last]].concat())
            }
            _ => unreachable!("a type that inference does not know"),
        };
        self.make(head, &parts)
    }

    pub(crate) fn unify(&mut self, left: Ty, right: Ty) -> Result<(), Clash> {
        let (left, right) = (self.compress(left), self.compress(right));
        match (self.nodes[left].head, self.nodes[right].head) {
            _ if left == right => Ok(()),
            (_, Head::Var(evaluated)) => self.solve(right, evaluated, left),
            (Head::Var(evaluated), _) => self.solve(left, evaluated, right),
            (a, b) if a != b || self.nodes[left].parts.len() != self.nodes[right].parts.len() => {
                Err(Clash::Differ(left, right))
            }
            _ => {
                for i in 0..self.nodes[left].parts.len() {
                    deeper(|| self.unify(self.nodes[left].parts[i], self.nodes[right].parts[i]))?;
                }
                // Merging keeps shared types from being compared twice.
                let (kept, merged) =
                    if self.nodes[left].level <= self.nodes[right].level { (left, right) } else { (right, left) };
                self.nodes[merged].head = Head::Link(kept);
                Ok(())
            }
        }
    }

    fn solve(&mut self, var: Ty, evaluated: bool, ty: Ty) -> Result<(), Clash> {
        match &mut self.nodes[ty].head {
            Head::I64 | Head::F64 | Head::World => return Err(Clash::Range(var, ty)),
            Head::Lazy if evaluated => return Err(Clash::Range(var, ty)),
            Head::Var(other) => *other |= evaluated,
            _ => {}
        }
        self.visit += 1;
        if self.lower(ty, self.nodes[var].level, var) {
            return Err(Clash::Infinite(var, ty));
        }
        self.nodes[var].head = Head::Link(ty);
        Ok(())
    }

    /// Brings a type down to `level`, and tells whether `var` occurs in it.
    fn lower(&mut self, ty: Ty, level: u32, var: Ty) -> bool {
        let ty = self.compress(ty);
        let node = &mut self.nodes[ty];
        if ty == var || node.level < level || node.visit == self.visit {
            return ty == var;
        }
        (node.level, node.visit) = (level, self.visit);
        (0..node.parts.len()).any(|i| deeper(|| self.lower(self.nodes[ty].parts[i], level, var)))
    }

    /// Quantifies the variables above the current level, and tells whether there are any.
    pub(crate) fn generalise(&mut self, ty: Ty) -> bool {
        let ty = self.compress(ty);
        if self.nodes[ty].level > self.level && self.nodes[ty].level != GENERIC {
            let mut generic = matches!(self.nodes[ty].head, Head::Var(_));
            for i in 0..self.nodes[ty].parts.len() {
                generic |= deeper(|| self.generalise(self.nodes[ty].parts[i]));
            }
            self.nodes[ty].level = if generic { GENERIC } else { self.level };
        }
        self.nodes[ty].level == GENERIC
    }

    pub(crate) fn instantiate(&mut self, scheme: Ty, copies: &mut FxHashMap<Ty, Ty>) -> Ty {
        let scheme = self.compress(scheme);
        if self.nodes[scheme].level != GENERIC {
            return scheme;
        }
        if let Some(&copy) = copies.get(&scheme) {
            return copy;
        }
        let mut parts = self.nodes[scheme].parts.clone();
        parts.iter_mut().for_each(|part| *part = deeper(|| self.instantiate(*part, copies)));
        let copy = self.make(self.nodes[scheme].head, &parts);
        self.nodes[copy].origin = self.nodes[scheme].origin;
        copies.insert(scheme, copy);
        copy
    }
}
