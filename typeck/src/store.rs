//! Shared types, with unification, generalisation and instantiation.

use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{DataId, Representation, Span, Type};
use smallvec::SmallVec;

const GENERIC: u32 = u32::MAX;

pub(crate) type Ty = u32;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Head {
    /// A variable, and whether it may not stand for a `lazy` type.
    Var(bool),
    /// A variable that nothing may be learnt about, and that no type of a lower level may mention.
    Rigid,
    Link(Ty),
    Int,
    I64,
    F64,
    World,
    Bytes,
    Cell,
    Array,
    Arrow,
    Not,
    Lazy,
    Equal,
    Apply,
    Data(DataId),
}

impl Head {
    pub(crate) fn representation(self) -> Representation {
        match self {
            Head::I64 => Representation::I64,
            Head::F64 => Representation::F64,
            Head::World => Representation::World,
            Head::Equal => Representation::Proof,
            _ => Representation::Word,
        }
    }
}

#[derive(Clone)]
pub(crate) struct Node {
    pub(crate) head: Head,
    pub(crate) parts: SmallVec<[Ty; 4]>,
    pub(crate) origin: Span,
    /// No variable inside has a higher level.
    level: u32,
    /// The last traversal that came here, and the copy that it made.
    visit: u32,
    copy: Ty,
}

pub(crate) enum Clash {
    Differ(Ty, Ty),
    Infinite(Ty, Ty),
    Range(Ty, Ty),
    Escape(Ty, Ty),
}

#[derive(Clone, Default)]
pub(crate) struct Store {
    pub(crate) nodes: Vec<Node>,
    pub(crate) level: u32,
    pub(crate) place: Span,
    visit: u32,
}

impl std::ops::Index<Ty> for Store {
    type Output = Node;

    fn index(&self, ty: Ty) -> &Node {
        &self.nodes[ty as usize]
    }
}

impl std::ops::IndexMut<Ty> for Store {
    fn index_mut(&mut self, ty: Ty) -> &mut Node {
        &mut self.nodes[ty as usize]
    }
}

impl Store {
    pub(crate) fn make(&mut self, head: Head, parts: &[Ty]) -> Ty {
        let level = match head {
            Head::Var(_) | Head::Rigid => self.level,
            _ => parts.iter().map(|&part| self[self.find(part)].level).max().unwrap_or(0),
        };
        self.nodes.push(Node { head, parts: parts.into(), origin: self.place, level, visit: 0, copy: 0 });
        self.nodes.len() as Ty - 1
    }

    /// A variable for a uniform word that is not `lazy`.
    pub(crate) fn evaluated(&mut self) -> Ty {
        self.make(Head::Var(true), &[])
    }

    /// The same, already quantified.
    pub(crate) fn generic(&mut self) -> Ty {
        let var = self.evaluated();
        self[var].level = GENERIC;
        var
    }

    pub(crate) fn is_generic(&self, ty: Ty) -> bool {
        self[self.find(ty)].level == GENERIC
    }

    pub(crate) fn find(&self, mut ty: Ty) -> Ty {
        while let Head::Link(next) = self[ty].head {
            ty = next;
        }
        ty
    }

    fn compress(&mut self, mut ty: Ty) -> Ty {
        let root = self.find(ty);
        while let Head::Link(next) = self[ty].head {
            self[ty].head = Head::Link(root);
            ty = next;
        }
        root
    }

    /// Reads a written type. `variable` gives the meaning of each variable and hole.
    pub(crate) fn written(&mut self, ty: &Type, variable: &mut dyn FnMut(&mut Self, &Type) -> Ty) -> Ty {
        let (head, parts): (_, SmallVec<[&Type; 4]>) = match ty {
            Type::Var(_) | Type::Hole(_) => return variable(self, ty),
            Type::Int => (Head::Int, SmallVec::new()),
            Type::I64 => (Head::I64, SmallVec::new()),
            Type::F64 => (Head::F64, SmallVec::new()),
            Type::World => (Head::World, SmallVec::new()),
            Type::Bytes => (Head::Bytes, SmallVec::new()),
            Type::Cell => (Head::Cell, SmallVec::new()),
            Type::Array => (Head::Array, SmallVec::new()),
            Type::Arrow => (Head::Arrow, SmallVec::new()),
            Type::Data(data) => (Head::Data(*data), SmallVec::new()),
            Type::Not(parts) => (Head::Not, parts.iter().collect()),
            Type::Lazy(inner) => (Head::Lazy, smallvec::smallvec![&**inner]),
            Type::Equal(left, right) => (Head::Equal, smallvec::smallvec![&**left, &**right]),
            Type::Apply(head, last) => (Head::Apply, smallvec::smallvec![&**head, &**last]),
            _ => unreachable!("a type that inference does not know"),
        };
        let parts: SmallVec<[Ty; 4]> =
            parts.into_iter().map(|part| ensure_sufficient_stack(|| self.written(part, variable))).collect();
        self.make(head, &parts)
    }

    pub(crate) fn unify(&mut self, left: Ty, right: Ty) -> Result<(), Clash> {
        let (left, right) = (self.compress(left), self.compress(right));
        match (self[left].head, self[right].head) {
            _ if left == right => Ok(()),
            (_, Head::Var(evaluated)) => self.solve(right, evaluated, left),
            (Head::Var(evaluated), _) => self.solve(left, evaluated, right),
            (Head::Apply, Head::Not) => self.unify_arrow(left, right),
            (Head::Not, Head::Apply) => self.unify_arrow(right, left),
            (a, b) if a != b || a == Head::Rigid || self[left].parts.len() != self[right].parts.len() => {
                Err(Clash::Differ(left, right))
            }
            _ => {
                for i in 0..self[left].parts.len() {
                    ensure_sufficient_stack(|| self.unify(self[left].parts[i], self[right].parts[i]))?;
                }
                // Merging keeps shared types from being compared twice.
                let (left, right) = (self.find(left), self.find(right));
                let (kept, merged) = if self[left].level <= self[right].level { (left, right) } else { (right, left) };
                if kept != merged {
                    self[merged].head = Head::Link(kept);
                }
                Ok(())
            }
        }
    }

    /// Reads `¬(lazy σ, ¬τ)` as `(->) σ τ`.
    fn unify_arrow(&mut self, application: Ty, negation: Ty) -> Result<(), Clash> {
        let (domain, range, arrow) = (self.evaluated(), self[application].parts[1], self.make(Head::Arrow, &[]));
        let partial = self.make(Head::Apply, &[arrow, domain]);
        self.unify(self[application].parts[0], partial).map_err(|_| Clash::Differ(application, negation))?;
        let parts = [self.make(Head::Lazy, &[domain]), self.make(Head::Not, &[range])];
        let expanded = self.make(Head::Not, &parts);
        ensure_sufficient_stack(|| self.unify(expanded, negation))?;
        let (application, negation) = (self.find(application), self.find(negation));
        if self[application].head == Head::Apply && self[negation].head == Head::Not {
            self[application].head = Head::Link(negation);
        }
        Ok(())
    }

    fn solve(&mut self, var: Ty, evaluated: bool, ty: Ty) -> Result<(), Clash> {
        match &mut self[ty].head {
            Head::Lazy if evaluated => return Err(Clash::Range(var, ty)),
            Head::Var(other) => *other |= evaluated,
            head if head.representation() != Representation::Word => return Err(Clash::Range(var, ty)),
            _ => {}
        }
        self.visit += 1;
        match self.lower(ty, self[var].level, var) {
            Some(found) if found == var => Err(Clash::Infinite(var, ty)),
            Some(rigid) => Err(Clash::Escape(var, rigid)),
            None => {
                self[var].head = Head::Link(ty);
                Ok(())
            }
        }
    }

    /// Brings a type down to `level`. Gives `var` if it occurs, or a rigid variable that cannot come down.
    fn lower(&mut self, ty: Ty, level: u32, var: Ty) -> Option<Ty> {
        let (ty, visit) = (self.compress(ty), self.visit);
        let node = &mut self[ty];
        if ty == var || node.head == Head::Rigid && node.level > level {
            return Some(ty);
        }
        if node.level < level || node.visit == visit {
            return None;
        }
        (node.level, node.visit) = (level, visit);
        (0..node.parts.len()).find_map(|i| ensure_sufficient_stack(|| self.lower(self[ty].parts[i], level, var)))
    }

    /// Quantifies the variables above the current level, and tells whether there are any.
    pub(crate) fn generalise(&mut self, ty: Ty) -> bool {
        let ty = self.compress(ty);
        if self[ty].level > self.level && self[ty].level != GENERIC {
            let mut generic = matches!(self[ty].head, Head::Var(_));
            for i in 0..self[ty].parts.len() {
                generic |= ensure_sufficient_stack(|| self.generalise(self[ty].parts[i]));
            }
            self[ty].level = if generic { GENERIC } else { self.level };
        }
        self[ty].level == GENERIC
    }

    /// The same for a type that is already a scheme, under whose quantified parts `generalise` does not look.
    pub(crate) fn generalise_further(&mut self, scheme: Ty) {
        self.visit += 1;
        let mut pending = vec![scheme];
        while let Some(ty) = pending.pop() {
            let (ty, visit) = (self.find(ty), self.visit);
            if self[ty].level != GENERIC {
                self.generalise(ty);
            } else if std::mem::replace(&mut self[ty].visit, visit) != visit {
                pending.extend(&self[ty].parts);
            }
        }
    }

    pub(crate) fn instantiate(&mut self, scheme: Ty) -> Ty {
        self.visit += 1;
        self.duplicate(scheme)
    }

    fn duplicate(&mut self, scheme: Ty) -> Ty {
        let scheme = self.compress(scheme);
        if self[scheme].level != GENERIC {
            return scheme;
        }
        if self[scheme].visit != self.visit {
            let mut parts = self[scheme].parts.clone();
            parts.iter_mut().for_each(|part| *part = ensure_sufficient_stack(|| self.duplicate(*part)));
            let copy = self.make(self[scheme].head, &parts);
            self[copy].origin = self[scheme].origin;
            (self[scheme].visit, self[scheme].copy) = (self.visit, copy);
        }
        self[scheme].copy
    }
}
