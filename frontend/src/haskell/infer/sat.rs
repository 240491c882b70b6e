//! `sat`: the ways in which definitions can satisfy some constraints (Camarão and Figueiredo, "Type inference for
//! overloading without restrictions, declarations or annotations"). GADT inference and System CT share it.
//!
//! The search deepens up to a bound and has a budget of steps, so it always ends.

use super::classes::ClassEnv;
use super::context::Context;
use crate::haskell::core::Scheme;
use crate::unify::Ty;
use kontra_cps::support::ensure_sufficient_stack;

/// The budget of the search at one depth. Trying a rule is one step, and the tree of tries can be exponential.
const MAX_STEPS: u32 = 20_000;
/// Types may double at each depth, so work on them counts too. This many steps on types count as one step here.
const TYPE_STEPS_PER_STEP: u64 = 20;
/// How many steps a solution counts as, since it will be compared with all the others.
const STEPS_PER_SOLUTION: u32 = 50;

#[derive(Clone, Copy)]
pub(super) struct Problem<'p> {
    pub(super) goals: &'p [Ty],
    /// The definitions. The type of each is the constraint that it provides, and its context is what it needs.
    pub(super) rules: &'p [Scheme<'p>],
    /// Constraints of ordinary classes, which a solution must not rule out.
    pub(super) side_conditions: &'p [Ty],
    /// The type by which a solution is reported.
    pub(super) observed: Ty,
    /// How many rules may be chained.
    pub(super) max_depth: u32,
}

pub(super) struct Solutions {
    /// The observed type under each solution.
    pub(super) found: Vec<Ty>,
    /// Whether a bound cut some branch short, so that there may be more.
    pub(super) is_partial: bool,
}

/// Gives the solutions of the deepest search that finished. No unknown is left solved.
pub(super) fn sat(cx: &mut Context, classes: &ClassEnv, problem: Problem) -> Solutions {
    let mut best = Solutions { found: Vec::new(), is_partial: true };
    for depth in 1..=problem.max_depth {
        let mut search = Search {
            type_steps_at_start: cx.types.steps(),
            cx: cx.reborrow(),
            classes,
            problem,
            goals: problem.goals.iter().rev().map(|&constraint| Goal { constraint, depth }).collect(),
            steps: 0,
            solutions: Solutions { found: Vec::new(), is_partial: false },
        };
        search.explore();
        if search.steps > MAX_STEPS {
            break;
        }
        best = search.solutions;
        if !best.is_partial {
            break;
        }
    }
    best
}

/// Teaches a goal what all its solutions agree on.
pub(super) fn improve(cx: &mut Context, goal: Ty, solutions: &[Ty]) {
    if solutions.is_empty() {
        return;
    }
    let common = cx.types.lcg(solutions);
    let open = cx.types.unknowns(&[common]);
    // Merely renaming unknowns would count as progress, and the solver would never stop.
    if !cx.types.matches(common, goal, &open, &mut Vec::new()) {
        cx.try_unify(goal, common);
    }
}

#[derive(Clone, Copy)]
struct Goal {
    constraint: Ty,
    /// How many more rules may be chained to satisfy it.
    depth: u32,
}

/// A depth-first search with backtracking.
struct Search<'s, 'a> {
    cx: Context<'s, 'a>,
    classes: &'s ClassEnv,
    problem: Problem<'s>,
    /// What is still to be satisfied on this branch, the next one last.
    goals: Vec<Goal>,
    steps: u32,
    type_steps_at_start: u64,
    solutions: Solutions,
}

impl Search<'_, '_> {
    /// Finds every way to satisfy the goals, and leaves them as they were.
    fn explore(&mut self) {
        let Some(goal) = self.goals.pop() else {
            if self.may_all_hold(self.problem.side_conditions) {
                self.steps += STEPS_PER_SOLUTION;
                self.solutions.found.push(self.cx.types.freeze(self.problem.observed));
            }
            return;
        };
        let type_steps = self.cx.types.steps() - self.type_steps_at_start;
        self.steps = self.steps.max((type_steps / TYPE_STEPS_PER_STEP) as u32);

        let class = self.cx.types.head(goal.constraint);
        for &rule in self.problem.rules {
            if self.cx.types.head(rule.ty) != class {
                continue;
            }
            self.steps += 1;
            if self.steps > MAX_STEPS {
                break;
            }
            let mark = self.cx.types.mark();
            self.try_rule(goal, rule);
            self.cx.types.undo(mark);
        }
        self.goals.push(goal);
    }

    fn try_rule(&mut self, goal: Goal, rule: Scheme) {
        let (context, head) = rule.instantiate(self.cx.types);
        if self.cx.unify(head, goal.constraint).is_err() {
            return;
        }
        let (premises, side_conditions): (Vec<_>, Vec<_>) =
            context.into_iter().partition(|&constraint| self.has_rules(constraint));
        if goal.depth == 1 && !premises.is_empty() {
            self.solutions.is_partial = true;
            return;
        }
        if !self.may_all_hold(&side_conditions) {
            return;
        }
        let others = self.goals.len();
        self.goals.extend(premises.into_iter().rev().map(|constraint| Goal { constraint, depth: goal.depth - 1 }));
        ensure_sufficient_stack(|| self.explore());
        self.goals.truncate(others);
    }

    fn has_rules(&self, constraint: Ty) -> bool {
        let class = self.cx.types.head(constraint);
        self.problem.rules.iter().any(|rule| self.cx.types.head(rule.ty) == class)
    }

    fn may_all_hold(&mut self, constraints: &[Ty]) -> bool {
        constraints.iter().all(|&constraint| self.classes.may_hold(&mut self.cx, constraint))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::haskell::core::BASE;
    use crate::haskell::fixture::Fixture;
    use bumpalo::Bump;

    #[test]
    fn a_recursive_rule_is_followed_to_the_bound_and_the_goal_learns_what_is_common() {
        let arena = Bump::new();
        let mut fixture = Fixture::new(&arena, "class Size a");
        let rules = [fixture.scheme("Size (Char -> Int)"), fixture.scheme("Size (a -> b) => Size ([a] -> b)")];
        let goal = fixture.ty("Size (x -> y)");
        let mut cx = Context::new(&mut fixture.db, BASE);

        let problem = Problem { goals: &[goal], rules: &rules, side_conditions: &[], observed: goal, max_depth: 2 };
        let solutions = sat(&mut cx, &fixture.classes, problem);
        let shown: Vec<_> = solutions.found.iter().map(|&solution| cx.printer().show(solution)).collect();
        assert_eq!(shown, ["Size (Char -> Int)", "Size (String -> Int)"]);
        assert!(solutions.is_partial);
        assert_eq!(cx.printer().show(goal), "Size (a -> b)");

        improve(&mut cx, goal, &solutions.found);
        assert_eq!(cx.printer().show(goal), "Size (a -> Int)");
    }
}
