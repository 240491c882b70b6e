//! `sat`: the ways in which definitions can satisfy some constraints (Camarão and Figueiredo, "Type inference for
//! overloading without restrictions, declarations or annotations").
//!
//! A constraint that is needed to satisfy itself holds, since its dictionary can be recursive. The search deepens up to
//! a bound and has a budget of steps, so it always ends.

use super::classes::ClassEnv;
use super::context::Context;
use crate::haskell::core::Scheme;
use crate::unify::Ty;
use kontra_cps::support::ensure_sufficient_stack;

/// How many definitions deep the search looks. Its cost is exponential in this.
const MAX_DEPTH: u32 = 4;
/// The budget of the search at one depth. Trying a rule is one step, and the tree of tries can be exponential.
const MAX_STEPS: u32 = 20_000;
/// Types may double at each depth, so work on them counts too. This many steps on types count as one step here.
const TYPE_STEPS_PER_STEP: u64 = 20;
/// How many steps a solution counts as, since it will be compared with all the others.
const STEPS_PER_SOLUTION: u32 = 50;

#[derive(Clone, Copy)]
pub(super) struct Problem<'p> {
    /// Those on overloaded names are to be satisfied. Those of classes must only not be ruled out.
    pub(super) constraints: &'p [Ty],
    /// The definitions. The type of each is the constraint that it provides, and its context is what it needs.
    pub(super) rules: &'p [Scheme<'p>],
    /// The constraints that signatures and patterns provide.
    pub(super) givens: &'p [Ty],
    /// The type by which a solution is reported.
    pub(super) observed: Ty,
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
    let (goals, side_conditions) = split(cx, classes, problem.constraints);
    for depth in 1..=MAX_DEPTH {
        let mut search = Search {
            type_steps_at_start: cx.types.steps(),
            cx: cx.reborrow(),
            classes,
            problem,
            side_conditions: &side_conditions,
            goals: goals.iter().rev().map(|&constraint| Goal { constraint, depth, parent: None }).collect(),
            ancestors: Vec::new(),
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

/// Divides constraints into goals, which are on overloaded names, and side conditions, which are on classes. Nothing
/// can be said yet of a name whose definitions are being inferred, so a constraint on one is left out.
fn split(cx: &Context, classes: &ClassEnv, constraints: &[Ty]) -> (Vec<Ty>, Vec<Ty>) {
    let decidable =
        constraints.iter().filter(|&&constraint| !classes.is_unfinished_overload(cx.types.class_of(constraint)));
    decidable.partition(|&&constraint| cx.tables.is_overloaded(cx.types.class_of(constraint)))
}

/// Teaches a goal what all its solutions agree on.
pub(super) fn improve(cx: &mut Context, goal: Ty, solutions: &[Ty]) {
    if let Some(common) = improvement(cx, goal, solutions) {
        cx.try_unify(goal, common);
    }
}

/// What all the solutions of a goal agree on, if that is more than the goal says.
pub(super) fn improvement(cx: &mut Context, goal: Ty, solutions: &[Ty]) -> Option<Ty> {
    debug_assert!(!solutions.is_empty());
    let common = cx.types.lcg(solutions);
    let open = cx.types.unknowns(&[common]);
    // Merely renaming unknowns would count as progress, and the solver would never stop.
    if cx.types.matches(common, goal, &open, &mut Vec::new()) { None } else { Some(common) }
}

#[derive(Clone, Copy)]
struct Goal {
    constraint: Ty,
    /// How many more rules may be chained to satisfy it.
    depth: u32,
    /// The position in [`Search::ancestors`] of the goal whose rule needs this one.
    parent: Option<usize>,
}

/// A depth-first search with backtracking.
struct Search<'s, 'a> {
    cx: Context<'s, 'a>,
    classes: &'s ClassEnv,
    problem: Problem<'s>,
    side_conditions: &'s [Ty],
    /// What is still to be satisfied on this branch, the next one last.
    goals: Vec<Goal>,
    /// The goals for which this branch has chosen a rule.
    ancestors: Vec<Goal>,
    steps: u32,
    type_steps_at_start: u64,
    solutions: Solutions,
}

impl Search<'_, '_> {
    /// Finds every way to satisfy the goals, and leaves them as they were.
    fn explore(&mut self) {
        let Some(goal) = self.goals.pop() else {
            if self.may_all_hold(self.side_conditions) {
                self.steps += STEPS_PER_SOLUTION;
                self.solutions.found.push(self.cx.types.freeze(self.problem.observed));
            }
            return;
        };
        let type_steps = self.cx.types.steps() - self.type_steps_at_start;
        self.steps = self.steps.max((type_steps / TYPE_STEPS_PER_STEP) as u32);

        if self.is_own_ancestor(goal) {
            ensure_sufficient_stack(|| self.explore());
        } else {
            self.try_rules(goal);
        }
        self.goals.push(goal);
    }

    fn is_own_ancestor(&self, goal: Goal) -> bool {
        let mut positions = std::iter::successors(goal.parent, |&position| self.ancestors[position].parent);
        positions.any(|position| self.cx.types.same(self.ancestors[position].constraint, goal.constraint))
    }

    fn try_rules(&mut self, goal: Goal) {
        let class = self.cx.types.head(goal.constraint);
        let givens = self.problem.givens.iter().map(|&given| Scheme::monomorphic(given));
        for rule in givens.chain(self.problem.rules.iter().copied()) {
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
    }

    fn try_rule(&mut self, goal: Goal, rule: Scheme) {
        let (context, head) = rule.instantiate(self.cx.types);
        if self.cx.unify(head, goal.constraint).is_err() {
            return;
        }
        let (premises, side_conditions) = split(&self.cx, self.classes, &context);
        if goal.depth == 1 && !premises.is_empty() {
            self.solutions.is_partial = true;
            return;
        }
        if !self.may_all_hold(&side_conditions) {
            return;
        }
        let others = self.goals.len();
        let parent = Some(self.ancestors.len());
        self.ancestors.push(goal);
        self.goals.extend(premises.into_iter().rev().map(|constraint| Goal {
            constraint,
            depth: goal.depth - 1,
            parent,
        }));
        ensure_sufficient_stack(|| self.explore());
        self.goals.truncate(others);
        self.ancestors.pop();
    }

    fn may_all_hold(&mut self, constraints: &[Ty]) -> bool {
        constraints
            .iter()
            .all(|&constraint| self.may_be_given(constraint) || self.classes.may_hold(&mut self.cx, constraint))
    }

    fn may_be_given(&mut self, constraint: Ty) -> bool {
        let mark = self.cx.types.mark();
        let fits = self.problem.givens.iter().any(|&given| self.cx.try_unify(given, constraint));
        self.cx.types.undo(mark);
        fits
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::haskell::core::{BASE, TypeDefinition};
    use crate::haskell::fixture::Fixture;
    use bumpalo::Bump;

    /// A fixture in which `Size` stands for an overloaded name.
    fn with_size(arena: &Bump) -> Fixture<'_> {
        let mut fixture = Fixture::new(arena, "class Size a; data Tree = Tree [Tree]");
        let class = fixture.db.tables.known_type("Size");
        fixture.db.tables[class].definition = TypeDefinition::Overloaded;
        fixture
    }

    #[test]
    fn a_recursive_rule_is_followed_to_the_bound_and_the_goal_learns_what_is_common() {
        let arena = Bump::new();
        let mut fixture = with_size(&arena);
        let rules = [fixture.scheme("Size (Char -> Int)"), fixture.scheme("Size (a -> b) => Size ([a] -> b)")];
        let goal = fixture.ty("Size (x -> y)");
        let mut cx = Context::new(&mut fixture.db, BASE);

        let problem = Problem { constraints: &[goal], rules: &rules, givens: &[], observed: goal };
        let solutions = sat(&mut cx, &fixture.classes, problem);
        let shown: Vec<_> = solutions.found.iter().map(|&solution| cx.printer().show(solution)).collect();
        let types = ["Char", "String", "[String]", "[[String]]"];
        assert_eq!(shown, types.map(|ty| format!("Size :: {ty} -> Int")));
        assert!(solutions.is_partial);
        assert_eq!(cx.printer().show(goal), "Size :: a -> b");

        improve(&mut cx, goal, &solutions.found);
        assert_eq!(cx.printer().show(goal), "Size :: a -> Int");
    }

    #[test]
    fn a_goal_that_needs_itself_holds() {
        let arena = Bump::new();
        let mut fixture = with_size(&arena);
        let rules = [fixture.scheme("Size [Tree] => Size Tree"), fixture.scheme("Size a => Size [a]")];
        let goal = fixture.ty("Size Tree");
        let mut cx = Context::new(&mut fixture.db, BASE);

        let problem = Problem { constraints: &[goal], rules: &rules, givens: &[], observed: goal };
        let solutions = sat(&mut cx, &fixture.classes, problem);
        assert_eq!(solutions.found.len(), 1);
        assert!(!solutions.is_partial);
    }
}
