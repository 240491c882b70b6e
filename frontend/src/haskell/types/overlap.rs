//! Chooses the instance for a constraint, also where several fit.

use super::store::Substitution;
use super::{Checked, Checker, Node, Scheme, Ty};
use crate::haskell::tables::{InstanceId, TypeId};
use kontra_cps::{Diagnostic, Span};

impl<'a> Checker<'a> {
    /// Whether a type, with anything for its variables, can be what an instance is for.
    fn may_fit(&mut self, instance: InstanceId, ty: Ty) -> bool {
        let (mark, mut variables) = (self.store.mark(), Vec::new());
        self.store.for_each_variable(ty, &mut |variable, node| {
            variables.extend(matches!(node, Node::Rigid(..)).then_some(variable));
        });
        let ours = self.store.instantiate(Scheme { variables: self.tables.slice(&variables), context: &[], ty }).1;
        let theirs = self.store.instantiate(self.tables[instance].scheme).1;
        let fits = self.unifies(ours, theirs);
        self.store.undo(mark);
        fits
    }

    /// Notes whether a new instance overlaps another of its class.
    pub(super) fn note_overlap(&mut self, id: InstanceId) {
        let (class, ty) = (self.tables[id].class, self.tables[id].scheme.ty);
        let subject = |this: &Self, ty| this.store.spine(ty).1.last().and_then(|&last| this.store.head(last));
        let (instances, own) = (self.tables[class].class.instances.clone(), subject(self, ty));
        self.tables[class].class.has_overlap |= instances.into_iter().any(|other| {
            let differs = own.zip(subject(self, self.tables[other].scheme.ty)).is_some_and(|(own, other)| own != other);
            other != id && !differs && self.may_fit(other, ty)
        });
    }

    /// Whether one instance is a special case of another, and a pragma lets it win.
    fn beats(&self, special: InstanceId, general: InstanceId) -> bool {
        let (special, general) = (&self.tables[special], &self.tables[general]);
        (special.overlap.wins || general.overlap.yields)
            && self.store.matches(general.scheme.ty, special.scheme.ty, general.scheme.variables, &mut Vec::new())
    }

    /// Gives none while another could still come to fit, so that the choice does not depend on where it is made.
    pub(super) fn matching_instance(
        &mut self,
        class: TypeId,
        goal: Ty,
        span: Span,
    ) -> Checked<Option<(InstanceId, Substitution)>> {
        let instances = &self.tables[class].class.instances;
        let mut matching = Vec::from_iter(instances.iter().filter_map(|&instance| {
            let (scheme, mut found) = (self.tables[instance].scheme, Substitution::new());
            self.store.matches(scheme.ty, goal, scheme.variables, &mut found).then_some((instance, found))
        }));
        if self.tables[class].class.has_overlap {
            let fitting = Vec::from_iter(matching.iter().map(|&(instance, _)| instance));
            if instances.clone().into_iter().any(|other| !fitting.contains(&other) && self.may_fit(other, goal)) {
                return Ok(None);
            }
            matching.retain(|&(own, _)| fitting.iter().all(|&other| other == own || !self.beats(other, own)));
        }
        match matching[..] {
            [(first, _), (second, _), ..] => {
                Err(Diagnostic::new(span, format!("two instances fit `{}`", self.show_alone(goal)))
                    .label(self.tables[first].span, "this one")
                    .label(self.tables[second].span, "and this one")
                    .note("if one is a special case of the other, {-# OVERLAPPING #-} after `instance` lets it win"))
            }
            _ => Ok(matching.pop()),
        }
    }
}
