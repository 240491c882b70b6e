//! Functional dependencies: what they demand of instances and signatures, and what they teach inference.

use super::store::Substitution;
use super::{Checked, Checker, Scheme, Ty, Wanted};
use crate::haskell::tables::{Class, TypeId};
use kontra_cps::{Diagnostic, Span};

impl<'a> Checker<'a> {
    /// The variables of a scheme that some types fix neither directly nor through the dependencies in its context.
    fn undetermined(&mut self, scheme: Scheme<'a>, mut known: Vec<Ty>) -> Vec<Ty> {
        let (mut pending, mut rules, mut open) = (Vec::from(scheme.context), Vec::new(), Vec::from(scheme.variables));
        while let Some(constraint) = pending.pop().filter(|_| !self.store.is_exhausted()) {
            let (Some(class), arguments) = (self.store.head(constraint), self.store.spine(constraint).1) else {
                continue;
            };
            let types = |side: &Vec<usize>| Vec::from_iter(side.iter().filter_map(|&at| arguments.get(at).copied()));
            rules.extend(self.tables[class].class.dependencies.iter().map(|sides| sides.each_ref().map(types)));
            pending.extend(self.superclasses_of(constraint));
        }
        loop {
            open.retain(|&variable| known.iter().all(|&ty| !self.store.mentions(ty, &[variable])));
            let applies = |[from, _]: &mut [Vec<Ty>; 2]| from.iter().all(|&ty| !self.store.mentions(ty, &open));
            known = rules.extract_if(.., applies).flat_map(|[_, to]| to).collect();
            if known.is_empty() {
                return open;
            }
        }
    }

    pub(super) fn check_ambiguity(&mut self, scheme: Scheme<'a>, span: Span) -> Checked {
        let open = if scheme.context.is_empty() { Vec::new() } else { self.undetermined(scheme, vec![scheme.ty]) };
        let Some(&constraint) = scheme.context.iter().find(|&&ty| self.store.mentions(ty, &open)) else {
            return Ok(());
        };
        let shown = self.show_alone(constraint);
        Err(Diagnostic::new(span, format!("this type is ambiguous: no use can say which `{shown}` is meant")))
    }

    /// An instance must fix the determined types, and agree with any other that has the same determining ones.
    pub(super) fn check_dependencies(&mut self, class: TypeId, scheme: Scheme<'a>, span: Span) -> Checked {
        let ours = self.store.spine(scheme.ty).1;
        for sides in self.tables[class].class.dependencies.clone() {
            let [from, to] = sides.map(|side| Vec::from_iter(side.iter().map(|&at| ours[at])));
            let open = self.undetermined(scheme, from);
            if to.iter().any(|&ty| self.store.mentions(ty, &open)) {
                return Err(Diagnostic::new(
                    span,
                    "this instance leaves open a type that its class says is determined",
                ));
            }
        }
        let Class { instances, dependencies, .. } = &self.tables[class].class;
        for (&instance, [from, to]) in
            instances.iter().flat_map(|instance| dependencies.iter().map(move |sides| (instance, sides)))
        {
            let (other, mut found) = (self.tables[instance].scheme, Vec::new());
            let theirs = self.store.spine(other.ty).1;
            let mut agree = |side: &[usize]| {
                side.iter().all(|&at| self.store.matches(theirs[at], ours[at], other.variables, &mut found))
            };
            if agree(from) && !agree(to) {
                return Err(Diagnostic::new(span, "this instance breaks a functional dependency")
                    .label(self.tables[instance].span, "together with this one"));
            }
        }
        Ok(())
    }

    /// Applies the functional dependencies of a constraint's class to the givens, the other constraints and the
    /// instances.
    pub(super) fn improve(&mut self, wanted: &Wanted<'a>, others: &[Wanted<'a>]) -> Checked {
        let mut implied = vec![self.normal_form(wanted.constraint)];
        while let Some(goal) = implied.pop() {
            let class = self.class_of(goal);
            if self.tables[class].class.parameters.len() < 2 {
                continue;
            }
            implied.extend(self.superclasses_of(goal));
            let ours = self.store.spine(goal).1;
            let known =
                wanted.scope.givens.iter().map(|&(given, _)| given).chain(others.iter().map(|other| other.constraint));
            let known = known.filter(|&other| self.store.head(other) == Some(class)).map(Scheme::plain);
            let schemes: Vec<_> = known
                .chain(self.tables[class].class.instances.iter().map(|&instance| self.tables[instance].scheme))
                .collect();
            for [from, to] in self.tables[class].class.dependencies.clone() {
                let determines = |scheme: &Scheme<'a>| {
                    let (theirs, mut found) = (self.store.spine(scheme.ty).1, Substitution::new());
                    from.iter()
                        .all(|&at| self.store.matches(theirs[at], ours[at], scheme.variables, &mut found))
                        .then_some((*scheme, theirs, found))
                };
                let Some((scheme, theirs, mut found)) = schemes.iter().find_map(determines) else { continue };
                found.extend(self.store.fresh_for(scheme.variables));
                for at in to {
                    let determined = self.store.substitute(theirs[at], &found);
                    self.expect("a type that a functional dependency determines", wanted.span, determined, ours[at])?;
                }
            }
        }
        Ok(())
    }
}
