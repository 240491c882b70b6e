//! Damas-Milner inference, on union-find with levels.

use super::{Binder, Node, NodeId, Strategy, Tree};
use crate::Explanation;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Diagnostic, Type};
use rustc_hash::{FxHashMap, FxHashSet};

/// Types can double at each `let`, so their total size is bounded, and so is the size of one written out.
const MAX_NODES: usize = 8_000_000;
const MAX_WRITTEN: usize = 10_000;
const GENERIC: u32 = u32::MAX;
const INTEGER: Ty = 0;

type Ty = usize;

#[derive(Clone, Copy)]
enum Shape {
    /// A variable, with its level.
    Var(u32),
    Link(Ty),
    Integer,
    Arrow(Ty, Ty),
}

pub(super) struct Typing {
    shapes: Vec<Shape>,
    binders: Vec<Ty>,
    level: u32,
    result: Ty,
    /// The `let`s whose schemes quantify something.
    pub(super) polymorphic: FxHashSet<Binder>,
    /// The record of this inference, if one is asked for, with the numbers of its variables.
    trace: Option<(Explanation, FxHashMap<Ty, usize>)>,
}

pub(super) fn infer(tree: &Tree, root: NodeId, explanation: Option<&mut Explanation>) -> Result<Typing, Diagnostic> {
    let (shapes, binders) = (vec![Shape::Integer], vec![INTEGER; tree.binders.len()]);
    let trace = explanation.is_some().then(|| (Explanation::new("it".into()), FxHashMap::default()));
    let mut typing = Typing { shapes, binders, level: 0, result: INTEGER, polymorphic: FxHashSet::default(), trace };
    let result = typing.term(tree, root);
    if let (Some(explanation), Some((recorded, _))) = (explanation, typing.trace.take()) {
        *explanation = recorded;
        let outcome = result.as_ref().map(|&ty| format!("it :: {}", typing.show(ty, &mut FxHashMap::default())));
        explanation.conclude(outcome.map_err(|fault| format!("{fault}: {}", fault.notes.concat())));
    }
    typing.result = result?;
    if !typing.fits(typing.result, &mut { MAX_WRITTEN }) {
        let message = format!("this term's type is larger than the limit of {MAX_WRITTEN} nodes");
        return Err(Diagnostic::new(tree.nodes[root].1, message));
    }
    Ok(typing)
}

impl Typing {
    fn make(&mut self, shape: Shape) -> Ty {
        self.shapes.push(shape);
        self.shapes.len() - 1
    }

    fn find(&self, mut ty: Ty) -> (Ty, Shape) {
        while let Shape::Link(next) = self.shapes[ty] {
            ty = next;
        }
        (ty, self.shapes[ty])
    }

    fn record(&mut self, types: [Ty; 2], event: impl FnOnce(&mut Explanation, [String; 2])) {
        if let Some((mut explanation, mut numbers)) = self.trace.take() {
            let number = |n: usize| format!("t{}", n + 1);
            event(&mut explanation, types.map(|ty| self.show_with(ty, &mut numbers, number)));
            self.trace = Some((explanation, numbers));
        }
    }

    /// When explaining, each node is labelled with a variable, which an equation then ties to its type.
    fn term(&mut self, tree: &Tree, id: NodeId) -> Result<Ty, Diagnostic> {
        if self.trace.is_none() {
            return self.rule(tree, id);
        }
        let label = self.make(Shape::Var(self.level));
        self.record([label; 2], |explanation, [label, _]| explanation.enter(tree.nodes[id].1, label));
        let ty = self.rule(tree, id)?;
        self.record([label; 2], |explanation, _| explanation.leave());
        self.expect(tree, id, ty, label).map(|()| ty)
    }

    fn rule(&mut self, tree: &Tree, id: NodeId) -> Result<Ty, Diagnostic> {
        let (node, span) = &tree.nodes[id];
        if self.shapes.len() > MAX_NODES {
            return Err(Diagnostic::new(*span, format!("the types have grown past the limit of {MAX_NODES} nodes")));
        }
        ensure_sufficient_stack(|| match *node {
            Node::Var(binder) if self.polymorphic.contains(&binder) => {
                Ok(self.instantiate(self.binders[binder], &mut FxHashMap::default()))
            }
            Node::Var(binder) => Ok(self.binders[binder]),
            Node::Int(_) => Ok(INTEGER),
            Node::Lambda(binder, body) => {
                self.binders[binder] = self.make(Shape::Var(self.level));
                self.record([self.binders[binder]; 2], |explanation, [label, _]| {
                    explanation.enter(tree.binders[binder].1, label);
                    explanation.leave();
                });
                let result = self.term(tree, body)?;
                Ok(self.make(Shape::Arrow(self.binders[binder], result)))
            }
            Node::Apply(function, argument) => {
                let found = self.term(tree, function)?;
                let [parameter, result] = [(); 2].map(|()| self.make(Shape::Var(self.level)));
                let arrow = self.make(Shape::Arrow(parameter, result));
                self.expect(tree, function, found, arrow)?;
                self.check(tree, argument, parameter).map(|()| result)
            }
            Node::Let(binder, bound, body) => {
                self.level += 1;
                self.binders[binder] = self.term(tree, bound)?;
                self.level -= 1;
                for (var, level) in self.variables(self.binders[binder]) {
                    if level > self.level {
                        self.shapes[var] = Shape::Var(GENERIC);
                        self.polymorphic.insert(binder);
                    }
                }
                self.term(tree, body)
            }
            Node::Arithmetic(_, left, right) => {
                self.check(tree, left, INTEGER)?;
                self.check(tree, right, INTEGER).map(|()| INTEGER)
            }
        })
    }

    fn check(&mut self, tree: &Tree, id: NodeId, wanted: Ty) -> Result<(), Diagnostic> {
        let found = self.term(tree, id)?;
        self.expect(tree, id, found, wanted)
    }

    fn expect(&mut self, tree: &Tree, id: NodeId, found: Ty, wanted: Ty) -> Result<(), Diagnostic> {
        self.record([wanted, found], |explanation, [left, right]| explanation.equation(left, right));
        self.unify(found, wanted).map_err(|reason| {
            let mut names = FxHashMap::default();
            let [found, wanted] = [found, wanted].map(|ty| self.show(ty, &mut names));
            Diagnostic::new(tree.nodes[id].1, format!("this has type {found}, but {wanted} is needed")).note(reason)
        })
    }

    fn unify(&mut self, left: Ty, right: Ty) -> Result<(), &'static str> {
        match (self.find(left), self.find(right)) {
            ((left, _), (right, _)) if left == right => {}
            ((ty, _), (var, Shape::Var(level))) | ((var, Shape::Var(level)), (ty, _)) => {
                for (inner, inner_level) in self.variables(ty) {
                    if inner == var {
                        return Err("a type cannot contain itself");
                    }
                    self.shapes[inner] = Shape::Var(inner_level.min(level));
                }
                self.record([var, ty], |explanation, [unknown, ty]| explanation.solution(unknown, ty));
                self.shapes[var] = Shape::Link(ty);
            }
            ((left, Shape::Arrow(a, b)), (right, Shape::Arrow(c, d))) => {
                ensure_sufficient_stack(|| self.unify(a, c).and_then(|()| self.unify(b, d)))?;
                self.shapes[right] = Shape::Link(left);
            }
            _ => return Err("an integer is not a function"),
        }
        Ok(())
    }

    /// The variables of a type, with their levels.
    fn variables(&self, ty: Ty) -> Vec<(Ty, u32)> {
        let (mut found, mut pending, mut seen) = (Vec::new(), vec![ty], FxHashSet::default());
        while let Some(ty) = pending.pop() {
            match self.find(ty) {
                (ty, _) if !seen.insert(ty) => {}
                (var, Shape::Var(level)) => found.push((var, level)),
                (_, Shape::Arrow(a, b)) => pending.extend([a, b]),
                _ => {}
            }
        }
        found
    }

    fn instantiate(&mut self, scheme: Ty, copies: &mut FxHashMap<Ty, Ty>) -> Ty {
        let (scheme, shape) = self.find(scheme);
        let copy = match shape {
            _ if copies.contains_key(&scheme) => return copies[&scheme],
            Shape::Var(GENERIC) => Shape::Var(self.level),
            Shape::Arrow(a, b) => {
                ensure_sufficient_stack(|| Shape::Arrow(self.instantiate(a, copies), self.instantiate(b, copies)))
            }
            _ => return scheme,
        };
        *copies.entry(scheme).or_insert(self.make(copy))
    }

    fn fits(&self, ty: Ty, budget: &mut usize) -> bool {
        *budget = budget.saturating_sub(1);
        match self.find(ty).1 {
            Shape::Arrow(a, b) => {
                *budget > 0 && ensure_sufficient_stack(|| self.fits(a, budget) && self.fits(b, budget))
            }
            _ => true,
        }
    }

    fn show(&self, ty: Ty, names: &mut FxHashMap<Ty, usize>) -> String {
        self.show_with(ty, names, |n| if n < 26 { char::from(b'a' + n as u8).into() } else { format!("t{n}") })
    }

    fn show_with(&self, ty: Ty, names: &mut FxHashMap<Ty, usize>, name: fn(usize) -> String) -> String {
        if self.fits(ty, &mut { MAX_WRITTEN }) { self.write(ty, names, name) } else { "a very large type".into() }
    }

    fn write(&self, ty: Ty, names: &mut FxHashMap<Ty, usize>, name: fn(usize) -> String) -> String {
        ensure_sufficient_stack(|| match self.find(ty) {
            (_, Shape::Integer) => "Integer".into(),
            (_, Shape::Arrow(a, b)) if self.arrow(a).is_some() => {
                format!("({}) -> {}", self.write(a, names, name), self.write(b, names, name))
            }
            (_, Shape::Arrow(a, b)) => format!("{} -> {}", self.write(a, names, name), self.write(b, names, name)),
            (var, _) => {
                let count = names.len();
                name(*names.entry(var).or_insert(count))
            }
        })
    }

    fn arrow(&self, ty: Ty) -> Option<(Ty, Ty)> {
        if let Shape::Arrow(a, b) = self.find(ty).1 { Some((a, b)) } else { None }
    }

    pub(super) fn text(&self) -> String {
        self.show(self.result, &mut FxHashMap::default())
    }

    pub(super) fn is_integer(&self) -> bool {
        self.find(self.result).0 == INTEGER
    }

    /// Whether the type takes two arguments, and has `(a -> a) -> a -> a` as an instance.
    pub(super) fn is_numeral(&self) -> bool {
        let Some((step, rest)) = self.arrow(self.result) else { return false };
        let Some((zero, result)) = self.arrow(rest) else { return false };
        let (from, to) = self.arrow(step).unwrap_or((zero, zero));
        let step = self.find(step).0;
        let is_element = |ty| matches!(self.find(ty), (var, Shape::Var(_)) if var != step);
        step != INTEGER && [from, to, zero, result].into_iter().all(is_element)
    }

    pub(super) fn translate(&self, strategy: Strategy) -> Type {
        self.translated(self.result, strategy, &mut FxHashMap::default())
    }

    fn translated(&self, ty: Ty, strategy: Strategy, numbers: &mut FxHashMap<Ty, u32>) -> Type {
        let not = |ty| Type::Not(vec![ty]);
        match self.find(ty) {
            (_, Shape::Integer) => Type::Int,
            (_, Shape::Arrow(a, b)) => {
                let [a, b] = [a, b].map(|part| ensure_sufficient_stack(|| self.translated(part, strategy, numbers)));
                let parameter = match strategy {
                    Strategy::Value | Strategy::TextbookValue => a,
                    Strategy::Name => not(not(a)),
                    Strategy::Need => Type::Lazy(Box::new(a)),
                };
                Type::Not(vec![parameter, not(b)])
            }
            (var, _) => {
                let next = numbers.len() as u32;
                Type::Var(*numbers.entry(var).or_insert(next))
            }
        }
    }
}
