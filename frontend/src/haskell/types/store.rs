//! Types, in a store where variables are solved in place and can be unsolved again.

use crate::haskell::tables::TypeId;
use kontra_cps::support::ensure_sufficient_stack;
use std::cell::Cell;

/// Types can double at each `let`, so the steps spent on those of one top-level binding are bounded.
pub(super) const MAX_STEPS: u64 = 20_000_000;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Ty(pub(super) u32);

impl Ty {
    pub(crate) fn number(self) -> u32 {
        self.0
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Node<'a> {
    /// Not known yet. It may not mention a rigid variable of a higher level.
    Meta(u32),
    /// A quantified variable, with its name and level.
    Rigid(&'a str, u32),
    Link(Ty),
    Con(TypeId),
    App(Ty, Ty),
}

/// The variables are rigid nodes, which instantiation replaces. A constraint is a class applied to types.
#[derive(Clone, Copy, Default)]
pub(crate) struct Scheme<'a> {
    pub(crate) variables: &'a [Ty],
    pub(crate) context: &'a [Ty],
    pub(crate) ty: Ty,
}

impl Scheme<'_> {
    pub(super) fn plain(ty: Ty) -> Self {
        Self { variables: &[], context: &[], ty }
    }
}

pub(crate) type Substitution = Vec<(Ty, Ty)>;

/// The variables of a least common generalisation, each with the types that it stands for.
pub(super) type Columns = Vec<(Ty, Vec<Ty>)>;

#[derive(Default)]
pub(crate) struct Store<'a> {
    nodes: Vec<Node<'a>>,
    constructors: Vec<Option<Ty>>,
    trail: Vec<(Ty, Node<'a>)>,
    pub(super) level: u32,
    pub(super) steps: Cell<u64>,
}

impl<'a> Store<'a> {
    fn make(&mut self, node: Node<'a>) -> Ty {
        self.nodes.push(node);
        Ty(self.nodes.len() as u32 - 1)
    }

    pub(crate) fn meta(&mut self) -> Ty {
        self.make(Node::Meta(self.level))
    }

    pub(super) fn rigid(&mut self, name: &'a str, level: u32) -> Ty {
        self.make(Node::Rigid(name, level))
    }

    pub(crate) fn con(&mut self, id: TypeId) -> Ty {
        let index = id.0 as usize;
        self.constructors.resize(self.constructors.len().max(index + 1), None);
        let ty = self.constructors[index].unwrap_or_else(|| self.make(Node::Con(id)));
        *self.constructors[index].insert(ty)
    }

    pub(crate) fn apply(&mut self, head: Ty, arguments: &[Ty]) -> Ty {
        arguments.iter().fold(head, |head, &last| self.make(Node::App(head, last)))
    }

    pub(crate) fn applied(&mut self, id: TypeId, arguments: &[Ty]) -> Ty {
        let head = self.con(id);
        self.apply(head, arguments)
    }

    pub(crate) fn find(&self, mut ty: Ty) -> (Ty, Node<'a>) {
        loop {
            match self.nodes[ty.0 as usize] {
                Node::Link(next) => ty = next,
                node => return (ty, node),
            }
        }
    }

    pub(super) fn set(&mut self, ty: Ty, node: Node<'a>) {
        self.trail.push((ty, std::mem::replace(&mut self.nodes[ty.0 as usize], node)));
    }

    pub(super) fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Unsolves what was solved since a mark. The nodes made since then stay valid.
    pub(super) fn undo(&mut self, mark: usize) {
        self.trail.drain(mark..).rev().for_each(|(ty, node)| self.nodes[ty.0 as usize] = node);
    }

    pub(crate) fn reset_steps(&self) {
        self.steps.set(0);
    }

    /// Counts work that is worth many steps.
    pub(super) fn charge(&self, steps: usize) {
        self.steps.set(self.steps.get() + steps as u64);
    }

    /// Counts a step, and tells whether there are too many. Each traversal then cuts itself short.
    pub(crate) fn is_exhausted(&self) -> bool {
        self.steps.replace(self.steps.get() + 1) > MAX_STEPS
    }

    /// What is applied, and to what.
    pub(crate) fn spine(&self, ty: Ty) -> (Node<'a>, Vec<Ty>) {
        let (mut node, mut arguments) = (self.find(ty).1, Vec::new());
        while let Node::App(head, last) = node {
            arguments.push(last);
            node = self.find(head).1;
        }
        arguments.reverse();
        (node, arguments)
    }

    pub(crate) fn head(&self, mut ty: Ty) -> Option<TypeId> {
        loop {
            match self.find(ty).1 {
                Node::App(head, _) => ty = head,
                Node::Con(id) => return Some(id),
                _ => return None,
            }
        }
    }

    /// Visits each occurrence of a variable, from left to right.
    pub(crate) fn for_each_variable(&self, ty: Ty, visit: &mut dyn FnMut(Ty, Node<'a>)) {
        match self.find(ty) {
            _ if self.is_exhausted() => {}
            (_, Node::App(head, last)) => ensure_sufficient_stack(|| {
                [head, last].into_iter().for_each(|part| self.for_each_variable(part, visit))
            }),
            (_, Node::Con(_)) => {}
            (variable, node) => visit(variable, node),
        }
    }

    pub(crate) fn mentions(&self, ty: Ty, variables: &[Ty]) -> bool {
        let mut found = false;
        self.for_each_variable(ty, &mut |variable, _| found |= variables.contains(&variable));
        found
    }

    /// The unsolved variables whose level is at least `least`, in order.
    pub(crate) fn metas(&self, types: &[Ty], least: u32) -> Vec<Ty> {
        let (mut found, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        let mut visit = |variable, node| {
            found.extend(
                (matches!(node, Node::Meta(level) if level >= least) && seen.insert(variable)).then_some(variable),
            )
        };
        types.iter().for_each(|&ty| self.for_each_variable(ty, &mut visit));
        found
    }

    /// A copy with variables replaced. It has no links, so it outlasts an `undo`.
    pub(crate) fn substitute(&mut self, ty: Ty, substitution: &[(Ty, Ty)]) -> Ty {
        match self.find(ty) {
            (ty, _) if self.is_exhausted() => ty,
            (ty, Node::App(head, last)) => {
                match ensure_sufficient_stack(|| [head, last].map(|part| self.substitute(part, substitution))) {
                    same if same == [head, last] => ty,
                    [head, last] => self.make(Node::App(head, last)),
                }
            }
            (ty, _) => {
                self.charge(substitution.len() / 8);
                substitution.iter().find(|&&(variable, _)| variable == ty).map_or(ty, |&(_, meaning)| meaning)
            }
        }
    }

    pub(crate) fn fresh_for(&mut self, variables: &[Ty]) -> Substitution {
        variables.iter().map(|&variable| (variable, self.meta())).collect()
    }

    /// The context and the type, with new unknowns for the variables.
    pub(crate) fn instantiate(&mut self, scheme: Scheme) -> (Vec<Ty>, Ty) {
        if scheme.variables.is_empty() {
            return (scheme.context.into(), scheme.ty);
        }
        let fresh = self.fresh_for(scheme.variables);
        (
            scheme.context.iter().map(|&constraint| self.substitute(constraint, &fresh)).collect(),
            self.substitute(scheme.ty, &fresh),
        )
    }

    pub(crate) fn same(&self, a: Ty, b: Ty) -> bool {
        match (self.find(a), self.find(b)) {
            ((a, _), (b, _)) if a == b => true,
            ((_, Node::App(f, x)), (_, Node::App(g, y))) => {
                !self.is_exhausted() && ensure_sufficient_stack(|| self.same(f, g) && self.same(x, y))
            }
            _ => false,
        }
    }

    /// Whether `special` is `general` with something for each of `variables`, which it adds to `found`.
    pub(super) fn matches(&self, general: Ty, special: Ty, variables: &[Ty], found: &mut Substitution) -> bool {
        match (self.find(general), self.find(special)) {
            ((_, Node::App(f, x)), (_, Node::App(g, y))) => {
                ensure_sufficient_stack(|| self.matches(f, g, variables, found) && self.matches(x, y, variables, found))
            }
            ((general, _), (special, _)) if variables.contains(&general) => {
                match found.iter().find(|&&(variable, _)| variable == general) {
                    Some(&(_, earlier)) => self.same(earlier, special),
                    None => {
                        found.push((general, special));
                        true
                    }
                }
            }
            ((general, _), (special, _)) => general == special,
        }
    }

    /// The least common generalisation of one or more types (Plotkin's anti-unification).
    pub(super) fn lcg(&mut self, types: &[Ty], columns: &mut Columns) -> Ty {
        if types.iter().all(|&ty| self.same(ty, types[0])) {
            return types[0];
        }
        let parts =
            types.iter().map(|&ty| if let Node::App(head, last) = self.find(ty).1 { Some((head, last)) } else { None });
        if let Some((heads, lasts)) = parts.collect::<Option<(Vec<_>, Vec<_>)>>().filter(|_| !self.is_exhausted()) {
            let (head, last) = ensure_sufficient_stack(|| (self.lcg(&heads, columns), self.lcg(&lasts, columns)));
            return self.apply(head, &[last]);
        }
        if let Some(&(variable, _)) =
            columns.iter().find(|(_, column)| column.iter().zip(types).all(|(&a, &b)| self.same(a, b)))
        {
            return variable;
        }
        columns.push((self.meta(), types.into()));
        columns[columns.len() - 1].0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn random(store: &mut Store, rng: &mut fastrand::Rng, variables: &[Ty], depth: u32) -> Ty {
        match rng.u32(..if depth == 0 { 2 } else { 5 }) {
            0 => variables[rng.usize(..variables.len())],
            1 => store.con(TypeId(rng.u32(..3))),
            _ => {
                let [head, last] = [(); 2].map(|()| random(store, rng, variables, depth - 1));
                store.apply(head, &[last])
            }
        }
    }

    /// The inputs are instances of one random type, so that type is a common generalisation to compare with.
    #[test]
    fn lcg_generalises_each_input_and_is_the_least_type_that_does() {
        for seed in 0..5000 {
            let (mut store, mut rng) = (Store::default(), fastrand::Rng::with_seed(seed));
            let (variables, constants) = ([(); 3].map(|()| store.meta()), [(); 2].map(|()| store.rigid("a", 0)));
            let other = random(&mut store, &mut rng, &variables, 3);
            let inputs = Vec::from_iter((0..rng.usize(1..5)).map(|_| {
                let substitution = variables.map(|variable| (variable, random(&mut store, &mut rng, &constants, 2)));
                store.substitute(other, &substitution)
            }));
            let lcg = store.lcg(&inputs, &mut Columns::new());
            let own = store.metas(&[lcg], 0);
            assert!(inputs.iter().all(|&input| store.matches(lcg, input, &own, &mut Vec::new())), "seed {seed}");
            assert!(store.matches(other, lcg, &variables, &mut Vec::new()), "seed {seed}");
        }
    }
}
