//! The equalities that a GADT match provides, and the proofs that the IR needs wherever one is used.

use super::{CastId, Checker, Node, Ty};
use crate::haskell::tables::VarId;
use crate::haskell::term::{Term, TermKind};
use kontra_cps::Primitive;
use kontra_cps::support::ensure_sufficient_stack;

#[derive(Clone, Copy)]
pub(crate) enum Proof<'a> {
    Refl,
    Given(VarId),
    /// One of the `equal.` primitives.
    Rule(Primitive, &'a [&'a Proof<'a>]),
}

impl<'a> Checker<'a> {
    fn rule(&self, rule: Primitive, premises: &[&'a Proof<'a>]) -> &'a Proof<'a> {
        match (rule, premises) {
            (Primitive::EqualTrans, [Proof::Refl, other] | [other, Proof::Refl]) => other,
            (Primitive::EqualSym, [Proof::Rule(Primitive::EqualSym, [inner])]) => inner,
            _ if premises.iter().all(|premise| matches!(premise, Proof::Refl)) => &Proof::Refl,
            _ => self.tables.arena.alloc(Proof::Rule(rule, self.tables.slice(premises))),
        }
    }

    /// A type with every refined variable replaced by what it equals.
    pub(super) fn normal_form(&mut self, mut ty: Ty) -> Ty {
        if !self.scope.refinements.is_empty() {
            let substitution: Vec<_> =
                self.scope.refinements.iter().map(|&(variable, meaning, _)| (variable, meaning)).collect();
            let variables: Vec<_> = substitution.iter().map(|&(variable, _)| variable).collect();
            for _ in 0..substitution.len() {
                if !self.store.mentions(ty, &variables) {
                    break;
                }
                ty = self.store.substitute(ty, &substitution);
            }
        }
        ty
    }

    /// Adds `left ~ right` to the scope, and tells whether it can hold. An unknown on either side is solved instead,
    /// which is a guess: the search for a better type is told of it.
    pub(super) fn assume(&mut self, left: Ty, right: Ty, proof: &'a Proof<'a>) -> bool {
        use Primitive::{EqualArgument, EqualHead, EqualSym, EqualTrans};
        let ((left, left_node), (right, right_node)) = (self.store.find(left), self.store.find(right));
        let known = |ty| self.scope.refinements.iter().copied().find(|&(variable, ..)| variable == ty);
        if left == right || self.store.is_exhausted() {
            return true;
        } else if let Some((_, meaning, step)) = known(left) {
            return self.assume(meaning, right, self.rule(EqualTrans, &[self.rule(EqualSym, &[step]), proof]));
        } else if let Some((_, meaning, step)) = known(right) {
            return self.assume(left, meaning, self.rule(EqualTrans, &[proof, step]));
        }
        match (left_node, right_node) {
            (Node::App(f, x), Node::App(g, y)) => ensure_sufficient_stack(|| {
                self.assume(f, g, self.rule(EqualHead, &[proof]))
                    && self.assume(x, y, self.rule(EqualArgument, &[proof]))
            }),
            (Node::Rigid(_, outer), Node::Rigid(_, inner)) if outer > inner => self.refine(left, right, proof),
            (Node::Meta(outer), Node::Rigid(_, inner)) if inner <= outer => self.guess(left, outer, right, proof),
            (_, Node::Rigid(..)) => self.refine(right, left, self.rule(EqualSym, &[proof])),
            (Node::Meta(level), _) => self.guess(left, level, right, proof),
            (_, Node::Meta(_)) => self.assume(right, left, self.rule(EqualSym, &[proof])),
            (Node::Rigid(..), _) => self.refine(left, right, proof),
            _ => false,
        }
    }

    fn refine(&mut self, variable: Ty, meaning: Ty, proof: &'a Proof<'a>) -> bool {
        let normal = self.normal_form(meaning);
        let is_finite = !self.store.mentions(normal, &[variable]);
        if is_finite {
            self.scope.refinements =
                self.tables.slice(&[self.scope.refinements, &[(variable, meaning, proof)]].concat());
        }
        is_finite
    }

    /// Only the outermost shape is taken over, since the parts may be variables that the pattern hides.
    fn guess(&mut self, meta: Ty, level: u32, ty: Ty, proof: &'a Proof<'a>) -> bool {
        self.search.note_guess(level);
        if !matches!(self.store.find(ty).1, Node::App(..)) || self.store.mentions(ty, &[meta]) {
            return self.unifies(meta, ty);
        }
        let [head, last] = [(); 2].map(|()| self.store.meta());
        let shape = self.store.apply(head, &[last]);
        self.unifies(meta, shape) && self.assume(shape, ty, proof)
    }

    /// Records a use of the equalities in scope, if there are any.
    pub(super) fn coercion(&mut self, from: Ty, to: Ty) -> Option<CastId> {
        if self.scope.refinements.is_empty() || self.store.same(from, to) {
            return None;
        }
        self.casts.push((from, to, self.scope));
        Some(CastId(self.casts.len() as u32 - 1))
    }

    pub(super) fn cast(&mut self, term: Term<'a>, from: Ty, to: Ty) -> Term<'a> {
        self.coercion(from, to).map_or(term, |cast| self.tables.term(term.span, TermKind::Cast(term, cast)))
    }

    /// The proof for a cast, once inference is over. It is `Refl` if the two types turned out the same.
    pub(crate) fn proof(&mut self, cast: CastId) -> &'a Proof<'a> {
        let (from, to, scope) = self.casts[cast.0 as usize];
        let outer = std::mem::replace(&mut self.scope, scope);
        let proof = self.prove(from, to);
        self.scope = outer;
        proof
    }

    fn prove(&self, from: Ty, to: Ty) -> &'a Proof<'a> {
        use Primitive::{EqualApply, EqualSym, EqualTrans};
        let known = |ty| self.scope.refinements.iter().find(|&&(variable, ..)| variable == ty);
        ensure_sufficient_stack(|| match (self.store.find(from), self.store.find(to)) {
            ((from, _), (to, _)) if from == to || self.store.is_exhausted() => &Proof::Refl,
            ((_, Node::App(f, x)), (_, Node::App(g, y))) => {
                self.rule(EqualApply, &[self.prove(f, g), self.prove(x, y)])
            }
            ((from, _), (to, _)) => match (known(from), known(to)) {
                (Some(&(_, meaning, step)), _) => self.rule(EqualTrans, &[step, self.prove(meaning, to)]),
                (_, Some(&(_, meaning, step))) => {
                    self.rule(EqualTrans, &[self.prove(from, meaning), self.rule(EqualSym, &[step])])
                }
                // Inference found them equal. Were it wrong, the IR's own inference would say so.
                _ => &Proof::Refl,
            },
        })
    }
}
