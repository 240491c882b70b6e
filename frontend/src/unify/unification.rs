//! Unification, with the occurs check, and under equalities that give rigid variables a meaning.

use super::walk::lookup;
use super::{Language, Level, Node, Slot, Table, TieBreak, Ty, Walk};
use kontra_cps::support::ensure_sufficient_stack;

/// Why two types do not unify.
#[derive(Debug, PartialEq)]
pub(crate) enum Clash {
    /// These parts of them have different shapes.
    Differ(Ty, Ty),
    /// The unknown would have to contain itself.
    Infinite { unknown: Ty, solution: Ty },
    /// This rigid variable would leave the scope that binds it.
    Escape(Ty),
}

impl<L: Language> Table<'_, L> {
    /// Makes two types equal. On a clash, what was solved before it stays solved.
    pub(crate) fn unify(&mut self, left: Ty, right: Ty) -> Result<(), Clash> {
        self.unify_under(left, right, &[], |_, _, _| {})
    }

    /// Like [`Table::unify`], where each of `equalities` gives the meaning of a rigid variable. `observer` is shown
    /// each unknown and its solution, just before it is solved.
    pub(crate) fn unify_under(
        &mut self,
        left: Ty,
        right: Ty,
        equalities: &[(Ty, Ty)],
        observer: impl FnMut(&Self, Ty, Ty),
    ) -> Result<(), Clash> {
        Unifier { table: self, equalities, observer }.unify(left, right)
    }
}

struct Unifier<'u, 'a, L: Language, Observer> {
    table: &'u mut Table<'a, L>,
    equalities: &'u [(Ty, Ty)],
    observer: Observer,
}

impl<'a, L: Language, Observer: FnMut(&Table<'a, L>, Ty, Ty)> Unifier<'_, 'a, L, Observer> {
    fn unify(&mut self, left: Ty, right: Ty) -> Result<(), Clash> {
        let (left, left_node) = self.table.find(left);
        let (right, right_node) = self.table.find(right);
        if left == right || !self.table.take_step() {
            return Ok(());
        }
        let prefers_right = match L::TIE_BREAK {
            TieBreak::Newer => left < right,
            TieBreak::Right => true,
        };
        match (left_node, right_node) {
            (Node::Unknown { .. }, Node::Unknown { level }) if prefers_right => self.solve(right, level, left),
            (Node::Unknown { level }, _) => self.solve(left, level, right),
            (_, Node::Unknown { level }) => self.solve(right, level, left),
            (Node::App(f, x), Node::App(g, y)) => {
                ensure_sufficient_stack(|| {
                    self.unify(f, g)?;
                    self.unify(x, y)
                })?;
                if L::WALK == Walk::Graph {
                    self.table.overwrite(right, Slot::Link(left));
                }
                Ok(())
            }
            _ => self.unify_by_equality(left, right),
        }
    }

    /// Two types of different shapes still unify if one is a rigid variable whose meaning unifies with the other.
    fn unify_by_equality(&mut self, left: Ty, right: Ty) -> Result<(), Clash> {
        if let Some(meaning) = lookup(self.equalities, left) {
            ensure_sufficient_stack(|| self.unify(meaning, right))
        } else if let Some(meaning) = lookup(self.equalities, right) {
            ensure_sufficient_stack(|| self.unify(left, meaning))
        } else {
            Err(Clash::Differ(left, right))
        }
    }

    fn solve(&mut self, unknown: Ty, level: Level, solution: Ty) -> Result<(), Clash> {
        let solution = self.table.normal_form(solution, self.equalities);
        if self.table.root(solution) == unknown {
            return Ok(());
        }
        // Whatever can see the unknown can now see the unknowns of its solution.
        for inner in self.occurs_check(unknown, level, solution)? {
            self.table.lower_level(inner, level);
        }
        (self.observer)(self.table, unknown, solution);
        self.table.overwrite(unknown, Slot::Link(solution));
        Ok(())
    }

    /// Checks that an unknown may take a solution, and gives the solution's unknowns of a deeper level.
    fn occurs_check(&self, unknown: Ty, level: Level, solution: Ty) -> Result<Vec<Ty>, Clash> {
        let mut clash = None;
        let mut deeper = Vec::new();
        self.table.visit_variables(solution, |variable, node| match node {
            _ if variable == unknown => clash = Some(Clash::Infinite { unknown, solution }),
            Node::Rigid { level: own, .. } if own > level => clash = Some(Clash::Escape(variable)),
            Node::Unknown { level: own } if own > level => deeper.push(variable),
            _ => {}
        });
        match clash {
            Some(clash) => Err(clash),
            None => Ok(deeper),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::unify::tests::{BOOL, Graphs, INT, LIST, Trees, doubled};

    #[test]
    fn a_clash_names_the_parts_that_differ() {
        let mut table = Trees::new();
        let a = table.fresh_unknown();
        let int = table.constructor(INT);
        let boolean = table.constructor(BOOL);
        let left = table.function(&[a], a);
        let right = table.function(&[int], boolean);
        assert_eq!(table.unify(left, right), Err(Clash::Differ(int, boolean)));
    }

    #[test]
    fn an_unknown_cannot_contain_itself() {
        let mut table = Trees::new();
        let unknown = table.fresh_unknown();
        let solution = table.apply_constructor(LIST, &[unknown]);
        assert_eq!(table.unify(unknown, solution), Err(Clash::Infinite { unknown, solution }));
    }

    #[test]
    fn a_rigid_variable_cannot_leave_its_level() {
        let mut table = Trees::new();
        let outer = table.fresh_unknown();
        table.enter_level();
        let inner = table.fresh_unknown();
        let rigid = table.fresh_rigid("a", table.level());
        assert_eq!(table.unify(outer, rigid), Err(Clash::Escape(rigid)));
        assert_eq!(table.unify(inner, rigid), Ok(()));
    }

    #[test]
    fn a_rigid_variable_unifies_only_with_what_an_equality_allows() {
        let mut table = Trees::new();
        let rigid = table.fresh_rigid("a", 0);
        let int = table.constructor(INT);
        let boolean = table.constructor(BOOL);
        assert!(table.unify(rigid, int).is_err());
        assert!(table.unify_under(rigid, int, &[(rigid, int)], |_, _, _| {}).is_ok());
        assert!(table.unify_under(boolean, rigid, &[(rigid, int)], |_, _, _| {}).is_err());
    }

    fn solved_of_newer_and_older<L: Language>(mut table: Table<L>) -> Vec<u32> {
        let older = table.fresh_unknown();
        let newer = table.fresh_unknown();
        let mut solved = Vec::new();
        table.unify_under(newer, older, &[], |_, unknown, _| solved.push(unknown.number())).unwrap();
        solved
    }

    #[test]
    fn the_language_says_which_of_two_unknowns_is_solved() {
        assert_eq!(solved_of_newer_and_older(Trees::new()), [1]);
        assert_eq!(solved_of_newer_and_older(Graphs::new()), [0]);
    }

    #[test]
    fn graphs_of_exponential_size_unify_within_the_budget() {
        let mut table = Graphs::new();
        let unknown = table.fresh_unknown();
        let int = table.constructor(INT);
        let left = doubled(&mut table, unknown);
        let right = doubled(&mut table, int);
        table.unify(left, right).unwrap();
        assert!(!table.is_exhausted());
        assert!(table.same(unknown, int));
    }
}
