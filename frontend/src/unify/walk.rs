//! Walks over whole types: finding variables, substituting for them, and comparing.

use super::{Language, Level, Node, Substitution, Table, Ty, Walk};
use kontra_cps::support::ensure_sufficient_stack;
use rustc_hash::FxHashSet;

/// A substitution is searched linearly, and this many of its entries count as one step.
const ENTRIES_PER_STEP: usize = 8;

/// What a substitution replaces a variable by.
pub(super) fn lookup(substitution: &[(Ty, Ty)], variable: Ty) -> Option<Ty> {
    let &(_, meaning) = substitution.iter().find(|&&(own, _)| own == variable)?;
    Some(meaning)
}

impl<L: Language> Table<'_, L> {
    /// Visits the variables of a type from left to right. [`Language::WALK`] says whether one may be visited twice.
    pub(crate) fn visit_variables(&self, ty: Ty, mut visit: impl FnMut(Ty, Node<L::Constructor>)) {
        if L::WALK == Walk::Graph && self.is_application(ty) {
            self.visit_graph(ty, &mut visit);
        } else {
            self.visit_tree(ty, &mut visit);
        }
    }

    fn visit_tree(&self, ty: Ty, visit: &mut dyn FnMut(Ty, Node<L::Constructor>)) {
        if !self.take_step() {
            return;
        }
        match self.find(ty) {
            (_, Node::App(head, argument)) => ensure_sufficient_stack(|| {
                self.visit_tree(head, visit);
                self.visit_tree(argument, visit);
            }),
            (_, Node::Con(_)) => {}
            (variable, node) => visit(variable, node),
        }
    }

    fn visit_graph(&self, ty: Ty, visit: &mut impl FnMut(Ty, Node<L::Constructor>)) {
        let mut seen = FxHashSet::default();
        let mut worklist = vec![ty];
        while let Some(ty) = worklist.pop() {
            let (ty, node) = self.find(ty);
            if matches!(node, Node::Con(_)) || !seen.insert(ty) {
                continue;
            }
            // Only whole applications are remembered. A partial one is seldom shared, and is no longer than its arity.
            let mut head = (ty, node);
            while let (_, Node::App(function, argument)) = head {
                worklist.push(argument);
                head = self.find(function);
            }
            match head {
                (_, Node::Con(_)) => {}
                (variable, node) => visit(variable, node),
            }
        }
    }

    /// Whether some variable of a type passes a test.
    fn any_variable(&self, ty: Ty, test: impl Fn(Ty) -> bool) -> bool {
        let mut found = false;
        self.visit_variables(ty, |variable, _| found |= test(variable));
        found
    }

    pub(crate) fn mentions(&self, ty: Ty, variables: &[Ty]) -> bool {
        self.any_variable(ty, |variable| variables.contains(&variable))
    }

    pub(crate) fn has_variables(&self, ty: Ty) -> bool {
        self.any_variable(ty, |_| true)
    }

    /// The unknowns of some types, each once, from left to right.
    pub(crate) fn unknowns(&self, types: &[Ty]) -> Vec<Ty> {
        self.unknowns_from(types, 0)
    }

    /// Those of [`Table::unknowns`] whose level is `shallowest` or deeper.
    pub(crate) fn unknowns_from(&self, types: &[Ty], shallowest: Level) -> Vec<Ty> {
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        for &ty in types {
            self.visit_variables(ty, |variable, node| {
                if matches!(node, Node::Unknown { level } if level >= shallowest) && seen.insert(variable) {
                    found.push(variable);
                }
            });
        }
        found
    }

    /// Each occurrence of a rigid variable whose level is `shallowest` or deeper.
    pub(crate) fn rigids_from(&self, ty: Ty, shallowest: Level) -> Vec<Ty> {
        let mut found = Vec::new();
        self.visit_variables(ty, |variable, node| {
            if matches!(node, Node::Rigid { level, .. } if level >= shallowest) {
                found.push(variable);
            }
        });
        found
    }

    /// A type with its variables replaced. Like [`Table::freeze`], the result outlasts an undo.
    pub(crate) fn substitute(&mut self, ty: Ty, substitution: &[(Ty, Ty)]) -> Ty {
        let (ty, node) = self.find(ty);
        if !self.take_step() {
            return ty;
        }
        let Node::App(head, argument) = node else {
            self.charge(substitution.len() / ENTRIES_PER_STEP);
            return lookup(substitution, ty).unwrap_or(ty);
        };
        ensure_sufficient_stack(|| {
            let new_head = self.substitute(head, substitution);
            let new_argument = self.substitute(argument, substitution);
            if new_head == head && new_argument == argument { ty } else { self.add(Node::App(new_head, new_argument)) }
        })
    }

    pub(crate) fn substitute_all(&mut self, types: &[Ty], substitution: &[(Ty, Ty)]) -> Vec<Ty> {
        types.iter().map(|&ty| self.substitute(ty, substitution)).collect()
    }

    /// A type as it is now. The result goes through no solved unknown, so an undo does not change it.
    pub(crate) fn freeze(&mut self, ty: Ty) -> Ty {
        self.substitute(ty, &[])
    }

    /// Rewrites a type by some equalities, each of which gives a rigid variable's meaning, until none applies.
    pub(crate) fn normal_form(&mut self, mut ty: Ty, equalities: &[(Ty, Ty)]) -> Ty {
        // No variable's meaning leads back to it, so a chain of rewrites uses each equality at most once.
        for _ in equalities {
            if !self.any_variable(ty, |variable| lookup(equalities, variable).is_some()) {
                break;
            }
            ty = self.substitute(ty, equalities);
        }
        ty
    }

    /// Whether two types are equal as they stand, with nothing solved to make them so.
    pub(crate) fn same(&self, left: Ty, right: Ty) -> bool {
        let (left, left_node) = self.find(left);
        let (right, right_node) = self.find(right);
        if left == right {
            return true;
        }
        let (Node::App(f, x), Node::App(g, y)) = (left_node, right_node) else { return false };
        self.take_step() && ensure_sufficient_stack(|| self.same(f, g) && self.same(x, y))
    }

    pub(crate) fn contains(&self, types: &[Ty], ty: Ty) -> bool {
        types.iter().any(|&other| self.same(other, ty))
    }

    /// One-way unification: whether `special` is `general` with some type for each of `variables`. Those types are
    /// added to `found`, and must agree with what it holds already.
    pub(crate) fn matches(&self, general: Ty, special: Ty, variables: &[Ty], found: &mut Substitution) -> bool {
        let (general, general_node) = self.find(general);
        let (special, special_node) = self.find(special);
        if let (Node::App(f, x), Node::App(g, y)) = (general_node, special_node) {
            return ensure_sufficient_stack(|| {
                self.matches(f, g, variables, found) && self.matches(x, y, variables, found)
            });
        }
        if !variables.contains(&general) {
            return general == special;
        }
        if let Some(earlier) = lookup(found, general) {
            return self.same(earlier, special);
        }
        found.push((general, special));
        true
    }
}

#[cfg(test)]
mod tests {
    use crate::unify::tests::{BOOL, Graphs, INT, LIST, Trees, doubled};

    #[test]
    fn matching_gives_a_variable_one_meaning() {
        let mut table = Trees::new();
        let a = table.fresh_rigid("a", 1);
        let int = table.constructor(INT);
        let boolean = table.constructor(BOOL);
        let general = table.function(&[a], a);
        let uniform = table.function(&[int], int);
        let mixed = table.function(&[int], boolean);

        let mut found = Vec::new();
        assert!(table.matches(general, uniform, &[a], &mut found));
        assert_eq!(found, [(a, int)]);
        assert!(!table.matches(general, mixed, &[a], &mut Vec::new()));
        assert!(!table.matches(uniform, general, &[a], &mut Vec::new()));
    }

    #[test]
    fn a_frozen_type_outlasts_an_undo() {
        let mut table = Trees::new();
        let element = table.fresh_unknown();
        let list = table.apply_constructor(LIST, &[element]);
        let int = table.constructor(INT);

        let mark = table.mark();
        table.unify(element, int).unwrap();
        let frozen = table.freeze(list);
        table.undo(mark);
        assert_eq!(table.arguments(frozen), [int]);
        assert_eq!(table.unknowns(&[list]), [element]);
    }

    #[test]
    fn a_normal_form_follows_a_chain_of_equalities() {
        let mut table = Trees::new();
        let a = table.fresh_rigid("a", 1);
        let b = table.fresh_rigid("b", 1);
        let int = table.constructor(INT);
        let list_of_b = table.apply_constructor(LIST, &[b]);
        let normal = table.normal_form(a, &[(a, list_of_b), (b, int)]);
        assert_eq!(table.arguments(normal), [int]);
    }

    #[test]
    fn a_graph_walk_visits_a_shared_part_once() {
        let mut table = Graphs::new();
        let leaf = table.fresh_unknown();
        let huge = doubled(&mut table, leaf);
        assert_eq!(table.unknowns(&[huge]), [leaf]);
    }
}
