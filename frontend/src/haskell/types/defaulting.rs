//! Finishes the constraints that are left at the top level.

use super::{Checked, Checker, Node, Ty, Wanted};
use crate::haskell::tables::{TypeDefinition, TypeId};
use kontra_cps::Diagnostic;
use rustc_hash::FxHashMap;

const NUMERIC: [&str; 7] = ["Num", "Real", "Integral", "Fractional", "Floating", "RealFrac", "RealFloat"];

impl<'a> Checker<'a> {
    /// Solves the constraints from `start` on, defaulting the unknowns whose level is at least `least`. It leaves those
    /// that wait for an unknown of a lower level.
    pub(super) fn finish(&mut self, start: usize, least: u32) -> Checked {
        loop {
            self.simplify(start)?;
            if !self.resolve_overloads(start, least)? && !self.apply_defaults(start, least) {
                break;
            }
        }
        let is_stuck = |wanted: &&Wanted| {
            self.store.metas(&[wanted.constraint], least).len() == self.store.metas(&[wanted.constraint], 0).len()
        };
        let stuck = || self.wanted[start..].iter().filter(is_stuck);
        if let Some(missing) = stuck().find(|wanted| self.is_hopeless(wanted.constraint)) {
            return Err(self.no_instance(missing));
        }
        let Some(open) = stuck().next() else { return Ok(()) };
        let fault = Diagnostic::new(
            open.span,
            format!("the type here is ambiguous: nothing says which `{}` is meant", self.show_alone(open.constraint)),
        );
        Err(fault.note("give the type with `::`"))
    }

    /// Whether a constraint that no instance matches will stay so, whatever is learnt.
    pub(super) fn is_hopeless(&self, constraint: Ty) -> bool {
        let (class, arguments) = (self.class_of(constraint), self.store.spine(constraint).1);
        let heads_agree = |theirs: Vec<Ty>| {
            theirs.into_iter().zip(&arguments).all(|(theirs, &ours)| {
                match (self.store.head(theirs), self.store.spine(ours).0) {
                    (Some(id), Node::Con(other)) => id == other,
                    (Some(_), Node::Rigid(..)) => false,
                    _ => true,
                }
            })
        };
        let is_open = arguments.iter().all(|&argument| matches!(self.store.spine(argument).0, Node::Meta(_)));
        let may_fit = self.tables[class]
            .class
            .instances
            .iter()
            .any(|&instance| heads_agree(self.store.spine(self.tables[instance].scheme.ty).1));
        self.store.metas(&[constraint], 0).is_empty() || !is_open && !may_fit
    }

    /// The Report's rule: an unknown that has only the library's classes on it, one of them numeric.
    pub(super) fn apply_defaults(&mut self, start: usize, least: u32) -> bool {
        let (mut order, mut constraints) = (Vec::new(), FxHashMap::<Ty, Vec<Ty>>::default());
        for wanted in &self.wanted[start..] {
            for meta in self.store.metas(&[wanted.constraint], least) {
                order.extend((!constraints.contains_key(&meta)).then_some(meta));
                constraints.entry(meta).or_default().push(wanted.constraint);
            }
        }
        let standard = ["Integer", "Double"].map(|name| self.known(name, &[]));
        let (candidates, mark) =
            (self.defaults.get(&self.module).cloned().unwrap_or(standard.into()), self.store.mark());
        for meta in order {
            let classes = Vec::from_iter(constraints[&meta].iter().map(|&constraint| self.class_of(constraint)));
            let is_standard = |&class: &TypeId| {
                self.tables[self.tables[class].module].is_library
                    || matches!(self.tables[class].definition, TypeDefinition::Overloaded)
            };
            if !classes.iter().all(is_standard)
                || !classes.iter().any(|&class| NUMERIC.contains(&self.tables.known_name(class)))
            {
                continue;
            }
            for &candidate in &candidates {
                let before = self.store.mark();
                if self.unifies(meta, candidate)
                    && constraints[&meta].iter().all(|&constraint| self.may_hold(constraint))
                {
                    break;
                }
                self.store.undo(before);
            }
        }
        self.store.mark() != mark
    }

    /// Whether some instance fits a constraint, or may yet.
    pub(super) fn may_hold(&mut self, constraint: Ty) -> bool {
        !matches!(self.matching_instance(self.class_of(constraint), constraint, Default::default()), Ok(None))
            || !self.is_hopeless(constraint)
    }
}
