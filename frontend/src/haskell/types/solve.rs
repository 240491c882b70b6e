//! Solves class constraints, from the givens in their scope and from instances.

use super::{Checked, Checker, Evidence, Node, Ty, Wanted};
use crate::haskell::tables::{TypeDefinition, TypeId, VarId};
use kontra_cps::{Diagnostic, Span};

const MAX_DEPTH: usize = 200;

impl<'a> Wanted<'a> {
    fn ancestors(&self) -> impl Iterator<Item = &'a Wanted<'a>> + use<'a> {
        std::iter::successors(self.parent, |wanted| wanted.parent)
    }
}

impl<'a> Checker<'a> {
    /// Adds constraints and their superclasses to the scope, and gives the variables for their dictionaries.
    pub(super) fn give(&mut self, constraints: &[Ty], span: Span) -> &'a [VarId] {
        if constraints.is_empty() {
            return &[];
        }
        let (mut givens, mut dictionaries) = (Vec::new(), Vec::new());
        for &constraint in constraints {
            let name = self.store.head(constraint).map_or("", |class| self.tables[class].name.text);
            let dictionary = self.tables.local(self.tables.text(&format!("d{name}")), span);
            givens.push((constraint, self.add_evidence(Evidence::Given(dictionary))));
            dictionaries.push(dictionary);
        }
        let mut next = 0;
        while let Some(&(constraint, evidence)) = givens.get(next) {
            for (index, superclass) in self.superclasses_of(constraint).into_iter().enumerate() {
                if let (Some(class), false) =
                    (self.store.head(constraint), givens.iter().any(|&(known, _)| self.store.same(known, superclass)))
                {
                    givens.push((superclass, self.add_evidence(Evidence::Super(evidence, class, index))));
                }
            }
            next += 1;
        }
        self.scope.givens = self.tables.slice(&[&givens, self.scope.givens].concat());
        self.tables.slice(&dictionaries)
    }

    /// Solves what it can of the constraints from `start` on, and leaves the rest.
    pub(super) fn simplify(&mut self, start: usize) -> Checked {
        let outer = self.snapshot();
        let simplified = loop {
            let mark = self.store.mark();
            let round = self.simplify_once(start);
            if round.is_err() || self.store.mark() == mark {
                break round;
            }
        };
        self.leave(outer);
        simplified
    }

    fn simplify_once(&mut self, start: usize) -> Checked {
        let (mut pending, mut stuck) = (self.wanted.split_off(start), Vec::new());
        pending.reverse();
        while let Some(wanted) = pending.pop() {
            (self.scope, self.store.level) = (wanted.scope, wanted.level);
            self.check_size(wanted.span)?;
            if wanted.ancestors().count() > MAX_DEPTH {
                let name = self.store.head(wanted.constraint).map_or("", |class| self.tables[class].name.text);
                return Err(Diagnostic::new(
                    wanted.span,
                    format!("finding an instance of `{name}` goes deeper than the limit of {MAX_DEPTH}"),
                ));
            }
            if !self.solve(&wanted)? {
                self.improve(&wanted, &stuck)?;
                stuck.push(wanted);
            }
            let parent = (self.wanted.len() > start).then(|| &*self.tables.arena.alloc(wanted));
            pending.extend(self.wanted.drain(start..).rev().map(|premise| Wanted { parent, ..premise }));
        }
        self.wanted.extend(stuck);
        Ok(())
    }

    fn settle(&mut self, wanted: &Wanted<'a>, evidence: Evidence<'a>, proves: Ty) {
        self.evidence[wanted.evidence.0 as usize] = match self.coercion(proves, wanted.constraint) {
            Some(cast) => Evidence::Cast(self.add_evidence(evidence), cast),
            None => evidence,
        };
    }

    /// Solves a constraint from these givens, under the equalities of the current scope.
    pub(super) fn solve_from(&mut self, wanted: &Wanted<'a>, givens: &[(Ty, super::EvidenceId)]) -> bool {
        let (goal, class) = (self.normal_form(wanted.constraint), self.store.head(wanted.constraint));
        givens.iter().any(|&(given, evidence)| {
            let normal = if self.store.head(given) == class { self.normal_form(given) } else { return false };
            self.store.same(normal, goal).then(|| self.settle(wanted, self.evidence(evidence), given)).is_some()
        })
    }

    /// An instance may need itself, as `Show (Fix f)` does by way of `Show (f (Fix f))`.
    fn solve_as_ancestor(&mut self, wanted: &Wanted<'a>) -> bool {
        let Some(ancestor) = wanted.ancestors().find(|other| self.store.same(other.constraint, wanted.constraint))
        else {
            return false;
        };
        let evidence = self.evidence(ancestor.evidence);
        if !matches!(evidence, Evidence::Knot(_)) {
            self.evidence[ancestor.evidence.0 as usize] = Evidence::Knot(self.add_evidence(evidence));
        }
        self.evidence[wanted.evidence.0 as usize] = Evidence::Again(ancestor.evidence);
        true
    }

    fn solve(&mut self, wanted: &Wanted<'a>) -> Checked<bool> {
        if self.solve_from(wanted, wanted.scope.givens) {
            return Ok(true);
        }
        let (goal, class) = (self.normal_form(wanted.constraint), self.class_of(wanted.constraint));
        let found = if matches!(self.tables[class].definition, TypeDefinition::Overloaded) {
            self.choose_definition(wanted, class)?
        } else if self.solve_as_ancestor(wanted) {
            return Ok(true);
        } else {
            self.matching_instance(class, goal, wanted.span)?
        };
        let Some((instance, mut substitution)) = found else { return Ok(false) };
        let scheme = self.tables[instance].scheme;
        let open: Vec<_> = scheme
            .variables
            .iter()
            .copied()
            .filter(|variable| substitution.iter().all(|(bound, _)| bound != variable))
            .collect();
        substitution.extend(self.store.fresh_for(&open));
        let premises: Vec<_> =
            scheme.context.iter().map(|&premise| self.store.substitute(premise, &substitution)).collect();
        let (premises, proves) = (self.want(&premises, wanted.span), self.normal_form(goal));
        self.settle(wanted, Evidence::Instance(instance, premises), proves);
        Ok(true)
    }

    pub(super) fn class_of(&self, constraint: Ty) -> TypeId {
        self.store.head(constraint).expect("a constraint is a class applied to types")
    }

    pub(super) fn no_instance(&self, wanted: &Wanted<'a>) -> Diagnostic {
        let (constraint, arguments) = (self.show_alone(wanted.constraint), self.store.spine(wanted.constraint).1);
        let fault = Diagnostic::new(wanted.span, format!("there is no instance `{constraint}`"));
        let class = self.tables.known_name(self.class_of(wanted.constraint));
        match arguments.last().map(|&argument| self.store.spine(argument).0) {
            _ if self.tables[self.class_of(wanted.constraint)].class.has_overlap => fault
                .note("instances of this class overlap, so none is chosen while the choice depends on a type variable"),
            Some(Node::Rigid(..)) => {
                fault.note(format!("add `{constraint}` to the context of the signature or constructor"))
            }
            Some(Node::Con(id)) if id == self.arrow => fault.note("this is a function: is an argument missing?"),
            Some(Node::Con(id))
                if !self.tables[self.tables[id].module].is_library
                    && matches!(class, "Eq" | "Ord" | "Show" | "Read") =>
            {
                fault.note(format!("add `deriving {class}` to the declaration of `{}`", self.tables[id].name))
            }
            Some(Node::Con(_)) if matches!(class, "Num" | "Fractional" | "Integral" | "Floating") => {
                fault.note("this is used as a number of a kind that its type is not")
            }
            _ => fault,
        }
    }
}
