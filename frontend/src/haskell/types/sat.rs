//! `sat`: the ways in which definitions can satisfy some constraints (Camarão and Figueiredo, "Type inference for
//! overloading without restrictions, declarations or annotations"). GADT inference and System CT share it.
//!
//! The search deepens up to a bound and has a budget of steps, so it always ends.

use super::store::Columns;
use super::{Checker, Scheme, Ty};

const MAX_STEPS: u32 = 20_000;
/// How many steps on types count as one of the search.
const TYPE_STEPS: u64 = 20;
/// What a solution counts as, since it will be compared with all the others.
const SOLUTION_STEPS: u32 = 50;

pub(super) struct Solutions {
    /// The observed type under each solution.
    pub(super) found: Vec<Ty>,
    /// Whether the bound cut some branch short.
    pub(super) is_partial: bool,
}

struct Search<'r, 'a> {
    /// A definition is a scheme: its type is what it provides, and its context what it needs.
    rules: &'r [Scheme<'a>],
    observed: Ty,
    /// Constraints of ordinary classes, which a solution must not rule out.
    side: &'r [Ty],
    steps: u32,
    /// The store's own count of steps when the search began.
    start: u64,
    solutions: Solutions,
}

impl<'a> Checker<'a> {
    /// Gives the solutions of the deepest search that finished.
    pub(super) fn sat(
        &mut self,
        goals: &[Ty],
        rules: &[Scheme<'a>],
        observed: Ty,
        side: &[Ty],
        max_depth: u32,
    ) -> Solutions {
        let (trace, mut best) = (self.trace.take(), Solutions { found: Vec::new(), is_partial: true });
        for depth in 1..=max_depth {
            let mut search = Search {
                rules,
                observed,
                side,
                steps: 0,
                start: self.store.steps.get(),
                solutions: Solutions { found: Vec::new(), is_partial: false },
            };
            self.explore(&mut search, &mut goals.iter().rev().map(|&goal| (goal, depth)).collect());
            if search.steps > MAX_STEPS {
                break;
            }
            best = search.solutions;
            if !best.is_partial {
                break;
            }
        }
        self.trace = trace;
        best
    }

    fn explore(&mut self, search: &mut Search<'_, 'a>, goals: &mut Vec<(Ty, u32)>) {
        let Some((goal, depth)) = goals.pop() else {
            if search.side.iter().all(|&constraint| self.may_hold(constraint)) {
                search.steps += SOLUTION_STEPS;
                search.solutions.found.push(self.store.substitute(search.observed, &[]));
            }
            return;
        };
        // Types may double at each level, so the work on them counts too.
        search.steps = search.steps.max(((self.store.steps.get() - search.start) / TYPE_STEPS) as u32);
        let (count, class) = (goals.len(), self.store.head(goal));
        for &rule in search.rules {
            search.steps += u32::from(self.store.head(rule.ty) == class);
            if self.store.head(rule.ty) != class || search.steps > MAX_STEPS {
                continue;
            }
            let (mark, (premises, head)) = (self.store.mark(), self.store.instantiate(rule));
            if self.unify(head, goal).is_ok() {
                let (premises, side): (Vec<_>, Vec<_>) = premises.into_iter().partition(|&premise| {
                    search.rules.iter().any(|rule| self.store.head(rule.ty) == self.store.head(premise))
                });
                if depth == 1 && !premises.is_empty() {
                    search.solutions.is_partial = true;
                } else if side.into_iter().all(|constraint| self.may_hold(constraint)) {
                    goals.extend(premises.into_iter().rev().map(|premise| (premise, depth - 1)));
                    kontra_cps::support::ensure_sufficient_stack(|| self.explore(search, goals));
                    goals.truncate(count);
                }
            }
            self.store.undo(mark);
        }
        goals.push((goal, depth));
    }

    /// Teaches a goal what all its solutions agree on.
    pub(super) fn improve_by(&mut self, goal: Ty, solutions: &[Ty]) {
        if !solutions.is_empty() {
            let common = self.store.lcg(solutions, &mut Columns::new());
            let open = self.store.metas(&[common], 0);
            // Renaming unknowns would count as progress, and the solver would never stop.
            if !self.is_variant(common, goal, &open) {
                self.unifies(goal, common);
            }
        }
    }

    fn is_variant(&self, common: Ty, goal: Ty, open: &[Ty]) -> bool {
        self.store.matches(common, goal, open, &mut Vec::new())
    }
}
