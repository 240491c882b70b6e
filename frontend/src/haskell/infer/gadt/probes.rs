//! Steers body inference down one alternative of a function at a time, however deep its GADT matches are.

use super::{Alternative, Member};
use crate::haskell::core::{Clause, Tables, Term, TermKind, TypeTable, VarId};
use crate::unify::{Level, Ty};

/// Which clause an alternative takes at each GADT match, in the order that inference meets them.
#[derive(Default)]
pub(crate) struct Path {
    forks: Vec<Fork>,
}

struct Fork {
    chosen: usize,
    count: usize,
}

impl Path {
    /// Moves on to the next path, depth first. Tells whether there is one.
    pub(crate) fn advance(&mut self) -> bool {
        while let Some(fork) = self.forks.last_mut() {
            if fork.chosen + 1 < fork.count {
                fork.chosen += 1;
                return true;
            }
            self.forks.pop();
        }
        false
    }

    /// The clause to take at the match with this number. At one that the path has not reached before, it is the first.
    fn choice(&mut self, number: usize, count: usize) -> usize {
        if number == self.forks.len() {
            self.forks.push(Fork { chosen: 0, count });
        }
        self.forks[number].chosen.min(count - 1)
    }
}

/// The typing of one alternative, in progress.
struct Probe {
    members: Vec<Member>,
    /// The level at which the alternative is typed.
    level: Level,
    path: Path,
    /// How many GADT matches have been met, which is the position in `path` of the next.
    matches_met: usize,
    calls: Vec<Ty>,
    refines: bool,
    /// Whether the probe around this one was steering.
    was_steering: bool,
}

#[derive(Default)]
pub(crate) struct Probes {
    /// A local function may be searched while an alternative of the function around it is typed, so probes nest.
    stack: Vec<Probe>,
    /// Whether the innermost probe chooses clauses. It does not inside a local function, which is inferred whole.
    is_steering: bool,
}

impl Probes {
    pub(crate) fn is_steering(&self) -> bool {
        self.is_steering
    }

    pub(crate) fn set_steering(&mut self, is_steering: bool) {
        debug_assert!(!is_steering || !self.stack.is_empty());
        self.is_steering = is_steering;
    }

    /// Starts an alternative of one of some members.
    pub(crate) fn begin(&mut self, members: &[Member], path: Path, level: Level) {
        self.stack.push(Probe {
            members: members.to_vec(),
            level,
            path,
            matches_met: 0,
            calls: Vec::new(),
            refines: false,
            was_steering: self.is_steering,
        });
        self.is_steering = true;
    }

    /// Ends the alternative, with its type if it has one. Also gives back the path, with the matches that were met.
    pub(crate) fn end(&mut self, ty: Option<Ty>) -> (Option<Alternative>, Path) {
        let Probe { path, calls, refines, was_steering, .. } = self.stack.pop().expect("an alternative was begun");
        self.is_steering = was_steering;
        (ty.map(|ty| Alternative { ty, calls, refines }), path)
    }

    /// If a variable is a member, gives this use of it a type of its own, and notes the call.
    pub(crate) fn type_of_call(&mut self, types: &mut TypeTable, var: VarId) -> Option<Ty> {
        for probe in &mut self.stack {
            let Some(member) = probe.members.iter().find(|member| member.var == var) else { continue };
            // The call is part of the alternative's type, so no `let` inside the alternative may generalise it.
            let ty = types.fresh_unknown();
            types.lower_level(ty, probe.level);
            probe.calls.push(types.apply_constructor(member.class, &[ty]));
            return Some(ty);
        }
        None
    }

    /// Whether a term applies a member.
    pub(crate) fn is_call(&self, term: Term) -> bool {
        let TermKind::Apply(Term { kind: &TermKind::Var(var), .. }, _) = *term.kind else { return false };
        self.stack.iter().flat_map(|probe| &probe.members).any(|member| member.var == var)
    }

    /// The clauses to check: all of them, unless this is a GADT match in the alternative being typed.
    pub(crate) fn choose_clauses<'a>(&mut self, tables: &Tables<'a>, clauses: &'a [Clause<'a>]) -> &'a [Clause<'a>] {
        if !self.is_steering || !tables.matches_on_gadt(clauses) {
            return clauses;
        }
        let probe = self.stack.last_mut().expect("only a probe steers");
        let chosen = std::slice::from_ref(&clauses[probe.path.choice(probe.matches_met, clauses.len())]);
        probe.matches_met += 1;
        probe.refines |= tables.matches_on_gadt(chosen);
        chosen
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_path_through_nested_matches_is_taken_once() {
        // The outer match has three clauses, and its second holds a match of two.
        let mut path = Path::default();
        let mut taken = Vec::new();
        loop {
            let outer = path.choice(0, 3);
            let inner = if outer == 1 { Some(path.choice(1, 2)) } else { None };
            taken.push((outer, inner));
            if !path.advance() {
                break;
            }
        }
        assert_eq!(taken, [(0, None), (1, Some(0)), (1, Some(1)), (2, None)]);
    }
}
