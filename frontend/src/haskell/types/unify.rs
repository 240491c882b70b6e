//! Unification, under the equalities that are in scope.

use super::store::MAX_STEPS;
use super::{Checked, Checker, Node, Ty};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Diagnostic, Span};

pub(crate) enum Clash {
    Differ(Ty, Ty),
    Infinite(Ty, Ty),
    Escape(Ty),
}

impl<'a> Checker<'a> {
    pub(super) fn refinement(&self, rigid: Ty) -> Option<Ty> {
        self.scope.refinements.iter().find(|&&(variable, ..)| variable == rigid).map(|&(_, meaning, _)| meaning)
    }

    pub(crate) fn unify(&mut self, left: Ty, right: Ty) -> Result<(), Clash> {
        match (self.store.find(left), self.store.find(right)) {
            ((left, _), (right, _)) if left == right || self.store.is_exhausted() => Ok(()),
            // The newer of two unknowns gives way, which keeps chains of links short.
            ((left, Node::Meta(_)), (right, Node::Meta(level))) if left < right => self.solve_meta(right, level, left),
            ((meta, Node::Meta(level)), (ty, _)) | ((ty, _), (meta, Node::Meta(level))) => {
                self.solve_meta(meta, level, ty)
            }
            ((_, Node::App(f, x)), (_, Node::App(g, y))) => {
                ensure_sufficient_stack(|| self.unify(f, g).and_then(|()| self.unify(x, y)))
            }
            ((left, _), (right, _)) => match (self.refinement(left), self.refinement(right)) {
                (Some(left), _) => ensure_sufficient_stack(|| self.unify(left, right)),
                (_, Some(right)) => ensure_sufficient_stack(|| self.unify(left, right)),
                _ => Err(Clash::Differ(left, right)),
            },
        }
    }

    fn solve_meta(&mut self, meta: Ty, level: u32, ty: Ty) -> Result<(), Clash> {
        let ty = self.normal_form(ty);
        if self.store.find(ty).0 == meta {
            return Ok(());
        }
        let (mut clash, mut deeper_metas) = (None, Vec::new());
        self.store.for_each_variable(ty, &mut |variable, node| match node {
            _ if variable == meta => clash = Some(Clash::Infinite(meta, ty)),
            Node::Rigid(_, own) if own > level => clash = Some(Clash::Escape(variable)),
            Node::Meta(own) if own > level => deeper_metas.push(variable),
            _ => {}
        });
        clash.map_or(Ok(()), Err)?;
        deeper_metas.into_iter().for_each(|inner| self.store.set(inner, Node::Meta(level)));
        self.trace_solution(meta, ty);
        self.store.set(meta, Node::Link(ty));
        Ok(())
    }

    pub(super) fn unifies(&mut self, left: Ty, right: Ty) -> bool {
        let mark = self.store.mark();
        self.unify(left, right).inspect_err(|_| self.store.undo(mark)).is_ok()
    }

    pub(super) fn check_size(&self, span: Span) -> Checked {
        let fault = || {
            Diagnostic::new(
                span,
                format!("the types here are too large: checking them passed the limit of {MAX_STEPS} steps"),
            )
        };
        (!self.store.is_exhausted()).then_some(()).ok_or_else(fault)
    }

    /// `what` names the thing that has the type `found`.
    pub(super) fn expect(&mut self, what: &str, span: Span, found: Ty, expected: Ty) -> Checked {
        self.trace_equation(found, expected);
        let Err(clash) = self.unify(found, expected) else { return self.check_size(span) };
        let mut names = self.names_for(&[found, expected]);
        let mut show = |ty| self.show(ty, &mut names);
        let fault = Diagnostic::new(
            span,
            format!("{what} has type `{}`, but `{}` is expected here", show(found), show(expected)),
        );
        let is_rigid = |ty| matches!(self.store.find(ty).1, Node::Rigid(..));
        Err(match clash {
            Clash::Infinite(meta, ty) => fault.note(format!(
                "`{}` would have to be `{}`, and a type cannot contain itself",
                show(meta),
                show(ty)
            )),
            Clash::Escape(rigid) => fault.note(format!(
                "the type `{}` is known only inside its pattern or signature, and cannot leave it",
                show(rigid)
            )),
            Clash::Differ(rigid, other) | Clash::Differ(other, rigid) if is_rigid(rigid) => fault.note(format!(
                "`{}` stands for any type at all, so it cannot be taken to be `{}`",
                show(rigid),
                show(other)
            )),
            Clash::Differ(..) if self.as_function(found).is_some() && self.as_function(expected).is_none() => {
                fault.note("is an argument missing?")
            }
            Clash::Differ(left, right)
                if !self.store.same(left, found) && self.store.head(left) != Some(self.arrow) =>
            {
                fault.note(format!("`{}` is not `{}`", show(left), show(right)))
            }
            Clash::Differ(..) => fault,
        })
    }
}
