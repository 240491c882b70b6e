//! Types the *alternatives* of a function: the paths through its GADT matches, however deep they are. Each is typed as
//! if its constructors were ordinary, with a constraint for each recursive call.

use super::{Checker, Node, Ty};
use crate::haskell::tables::{TypeId, VarId};
use crate::haskell::term::{Binding, Clause, PatternKind, Term, TermKind};

const MAX_ALTERNATIVES: usize = 256;

/// The typing of one alternative, in progress.
pub(super) struct Probe {
    /// The functions being inferred, each with the class that stands for a call to it.
    members: Vec<(VarId, TypeId)>,
    calls: Vec<Ty>,
    /// For each match met, the clause to take and how many there are.
    choices: Vec<(usize, usize)>,
    met: usize,
    level: u32,
    refines: bool,
}

pub(super) struct Alternative {
    pub(super) ty: Ty,
    pub(super) calls: Vec<Ty>,
    /// Whether it matches a constructor that refines a type.
    pub(super) refines: bool,
}

impl<'a> Checker<'a> {
    /// A call to a function being inferred may have any type, which becomes a constraint.
    pub(super) fn probe_recursive_use(&mut self, var: VarId) -> Option<Ty> {
        let (probe, class) = self.search.probes.iter_mut().find_map(|probe| {
            let &(_, class) = probe.members.iter().find(|&&(member, _)| member == var)?;
            Some((probe, class))
        })?;
        let ty = self.store.meta();
        self.store.set(ty, Node::Meta(probe.level));
        probe.calls.push(self.store.applied(class, &[ty]));
        Some(ty)
    }

    /// The clauses to check: all of them, unless this is a GADT match in the alternative being typed. A
    /// match on a recursive call belongs whole to the alternative that makes the call, as in the paper.
    pub(super) fn probe_clauses(&mut self, clauses: &'a [Clause<'a>], scrutinee: Option<Term<'a>>) -> &'a [Clause<'a>] {
        let is_member =
            |var| self.search.probes.iter().flat_map(|probe| &probe.members).any(|&(member, _)| member == var);
        if let Some(&TermKind::Apply(Term { kind: &TermKind::Var(var), .. }, _)) = scrutinee.map(|term| term.kind)
            && is_member(var)
        {
            return clauses;
        }
        let is_chosen = self.search.is_active && self.match_on_gadt(clauses);
        let Some(probe) = self.search.probes.last_mut().filter(|_| is_chosen) else { return clauses };
        if probe.met == probe.choices.len() {
            probe.choices.push((0, clauses.len()));
        }
        probe.met += 1;
        let chosen = probe.choices[probe.met - 1].0.min(clauses.len() - 1);
        let refines = self.match_on_gadt(&clauses[chosen..=chosen]);
        self.search.probes.last_mut().into_iter().for_each(|probe| probe.refines |= refines);
        &clauses[chosen..=chosen]
    }

    pub(super) fn match_on_gadt(&self, clauses: &[Clause<'a>]) -> bool {
        let mut patterns = clauses.iter().flat_map(|clause| clause.patterns).flat_map(|pattern| pattern.descendants());
        patterns.any(|pattern| match *pattern.kind {
            PatternKind::Con(con, ..) => !self.tables[con].typing.equalities.is_empty(),
            _ => false,
        })
    }

    pub(super) fn alternatives(&mut self, binding: &Binding<'a>, members: &[(VarId, TypeId)]) -> Vec<Alternative> {
        let (mut found, mut choices) = (Vec::new(), Vec::new());
        while found.len() < MAX_ALTERNATIVES && self.search.may_try() {
            self.search.probes.push(Probe {
                members: members.into(),
                calls: Vec::new(),
                choices,
                met: 0,
                level: self.store.level,
                refines: false,
            });
            let (start, was_active) = (self.snapshot(), std::mem::replace(&mut self.search.is_active, true));
            let inferred = self.infer(binding.term).and_then(|(_, ty)| self.simplify(start.wanted).map(|()| ty));
            let probe = self.search.probes.pop().expect("it was pushed above");
            self.search.is_active = was_active;
            match inferred {
                Ok(ty) => found.push(Alternative { ty, calls: probe.calls, refines: probe.refines }),
                Err(_) => self.roll_back(start),
            }
            self.wanted.truncate(start.wanted);
            choices = probe.choices;
            while choices.pop_if(|(chosen, count)| *chosen + 1 == *count).is_some() {}
            let Some((chosen, _)) = choices.last_mut() else { break };
            *chosen += 1;
        }
        found
    }
}
