//! The least changes to a proposed scheme that may let a clause check, or leave fewer cases missing.
//!
//! A conflict has three kinds of variable. The proposal's *own* can be replaced. An *outer* one belongs to an enclosing
//! definition, and is like a constructor, except that a pattern may refine it. A *hidden* one is bound by a pattern, and
//! can be reached only through an own variable whose meaning mentions it.

use super::indices::{indices, parameter_indices, witnesses};
use super::survey::{Conflict, ConflictKind, MatchRefinements};
use crate::haskell::core::{Scheme, Tables, TypeTable};
use crate::unify::{Level, Node, Spine, Substitution, Ty};
use kontra_cps::support::ensure_sufficient_stack;

/// How unlikely a repair is to be what the author meant. Cheaper ones are tried first.
pub(super) type Cost = u32;

/// Giving an index a shape rules out some arguments, or makes a result say less about them.
const RESTRICTS_INDEX: Cost = 1;
/// A variable seldom follows an index when nothing but another variable asks for that.
const UNPROMPTED: Cost = 2;

/// One of a scheme's own variables, and what is put in its place.
#[derive(Clone, Copy)]
pub(super) struct Repair {
    pub(super) variable: Ty,
    pub(super) replacement: Ty,
    pub(super) cost: Cost,
    /// Whether the variable is in an index of a parameter, so that a clause could become impossible.
    pub(super) changes_index: bool,
}

/// The way from a type down to one of its parts: the position among the arguments at each step.
type Path = Vec<usize>;

pub(super) struct Repairer<'r, 'a> {
    tables: &'r Tables<'a>,
    types: &'r mut TypeTable<'a>,
    scheme: Scheme<'a>,
    /// The level of the scheme's own variables.
    level: Level,
    /// The indices of each GADT among the scheme's parameters.
    indices: Vec<Vec<Ty>>,
    /// The own and the outer variables that are refined, with their meanings.
    refined: Substitution,
    found: Vec<Repair>,
}

impl<'r, 'a> Repairer<'r, 'a> {
    /// The table must be at the level of the binding, which is just outside the scheme.
    pub(super) fn new(tables: &'r Tables<'a>, types: &'r mut TypeTable<'a>, scheme: Scheme<'a>) -> Self {
        let level = types.level() + 1;
        let indices = parameter_indices(tables, types, scheme.ty);
        Self { tables, types, scheme, level, indices, refined: Vec::new(), found: Vec::new() }
    }

    /// The repairs for a conflict, the likeliest first.
    pub(super) fn for_conflict(mut self, conflict: &Conflict) -> Vec<Repair> {
        self.refined = self.visible(&conflict.equalities);
        match conflict.kind {
            ConflictKind::Differ(left, right) => {
                for (variable, other) in [(left, right), (right, left)] {
                    if self.is_own(variable) {
                        for alias in self.aliases(variable) {
                            self.make_equal(alias, other);
                        }
                    } else if self.is_hidden(variable) {
                        self.tie_indices(variable);
                        if !self.is_own(other) {
                            self.expose(variable);
                        }
                    } else if self.types.is_rigid(variable) && !self.is_own(other) {
                        self.make_index_outer(variable, other);
                    }
                }
            }
            // The variable is the type of something from outside, and so cannot be quantified.
            ConflictKind::Escape(variable) if self.is_own(variable) => {
                for alias in self.aliases(variable) {
                    let monomorphic = self.types.fresh_unknown();
                    self.add(alias, monomorphic, 0);
                }
            }
            ConflictKind::Escape(_) | ConflictKind::Infinite => {}
        }
        self.found
    }

    /// Whether a conflict is only between two own variables. Other clauses may well say more about both.
    pub(super) fn is_vague(&self, conflict: &Conflict) -> bool {
        matches!(conflict.kind, ConflictKind::Differ(left, right) if self.is_own(left) && self.is_own(right))
    }

    /// Whether a conflict is about an outer variable, which an enclosing search may be able to repair.
    pub(super) fn is_outer(&self, conflict: &Conflict) -> bool {
        let is_outer = |ty| self.types.is_rigid(ty) && !self.is_own(ty) && !self.is_hidden(ty);
        matches!(conflict.kind, ConflictKind::Differ(left, right) if is_outer(left) || is_outer(right))
    }

    /// The repairs that give an index the shape on which all the clauses of some match agree.
    pub(super) fn for_agreement(mut self, matches: &[&MatchRefinements]) -> Vec<Repair> {
        for &variable in self.scheme.variables {
            for MatchRefinements { clauses, .. } in matches {
                let meanings: Option<Vec<Ty>> = clauses.iter().map(|clause| meaning_in(clause, variable)).collect();
                if let Some([first, others @ ..]) = meanings.as_deref()
                    && let Some(head) = self.types.head(*first)
                    && others.iter().all(|&other| self.types.head(other) == Some(head))
                {
                    let shape = self.shape_of(*first);
                    self.add(variable, shape, 0);
                    break;
                }
            }
        }
        self.found
    }

    /// The repairs that make two indices one, where some clause refines both and none refines them differently.
    pub(super) fn for_parallel_indices(mut self, matches: &[&MatchRefinements]) -> Vec<Repair> {
        for (position, &later) in self.scheme.variables.iter().enumerate() {
            for &earlier in &self.scheme.variables[..position] {
                let clauses = matches.iter().flat_map(|refinements| &refinements.clauses);
                let both: Vec<_> =
                    clauses.filter_map(|clause| meaning_in(clause, earlier).zip(meaning_in(clause, later))).collect();
                if !both.is_empty() && both.into_iter().all(|(left, right)| self.may_match(left, right)) {
                    self.follow(later, earlier, 0);
                }
            }
        }
        self.found
    }

    /// The repairs that make one of some variables follow an index that has several meanings. This is for a class
    /// constraint, which names no second type as a conflict does.
    pub(super) fn for_constraints(mut self, variables: &[Ty], matches: &[&MatchRefinements]) -> Vec<Repair> {
        for &index in self.scheme.variables {
            let clauses = matches.iter().flat_map(|refinements| &refinements.clauses);
            let heads: Vec<_> = clauses.filter_map(|clause| self.types.head(meaning_in(clause, index)?)).collect();
            if heads.iter().all(|&head| head == heads[0]) {
                continue;
            }
            for &variable in variables {
                if !self.is_in_index(variable) {
                    self.add(variable, index, 0);
                }
            }
        }
        self.found
    }
}

/// Making two types equal.
impl Repairer<'_, '_> {
    /// The repairs that give an own variable the meaning `other`.
    fn make_equal(&mut self, variable: Ty, other: Ty) {
        if self.is_own(other) {
            self.make_variables_equal(variable, other);
            return;
        }

        // It may be that type in every clause.
        if !self.is_hidden(other) && !self.types.mentions(other, &[variable]) {
            let shape = self.shape_of(other);
            self.add(variable, shape, 0);
        }

        // Or it may follow an index, or a part of one.
        for (index, meaning) in self.refined.clone() {
            if self.fits(meaning, other) {
                self.follow(variable, index, 0);
            }
            self.put_inside(index, meaning, variable, other);
        }
    }

    fn make_variables_equal(&mut self, variable: Ty, other: Ty) {
        for alias in self.aliases(other) {
            self.add(variable, alias, 0);
        }
        if self.is_in_index(variable) {
            return;
        }

        // Both may follow indices that are equal here. This moves one, and the next check shows what the other needs.
        let sides = witnesses(self.tables, self.types, self.scheme.ty);
        let is_proved = sides.iter().any(|own| own.is_equality && (own.left == variable || own.right == variable));
        for (index, meaning) in self.refined.clone() {
            if self.is_own(meaning) {
                for alias in self.aliases(meaning) {
                    self.add(variable, alias, 0);
                }
            } else {
                self.add(variable, index, if is_proved { 0 } else { UNPROMPTED });
            }
        }
    }

    /// The repairs that give an outer variable the meaning `other`, by putting it in the place of an index.
    fn make_index_outer(&mut self, outer: Ty, other: Ty) {
        for (index, meaning) in self.refined.clone() {
            if self.is_own(index) && self.fits(meaning, other) {
                self.add(index, outer, 0);
            }
            self.put_inside(index, meaning, outer, other);
        }
    }

    /// The repairs after which a pattern tells more about a hidden variable, since two indices have become one.
    fn tie_indices(&mut self, hidden: Ty) {
        for (index, meaning) in self.refined.clone() {
            for (other, other_meaning) in self.refined.clone() {
                let is_relevant =
                    self.types.mentions(meaning, &[hidden]) || self.types.mentions(other_meaning, &[hidden]);
                if index == other || !is_relevant || self.types.head(other_meaning).is_none() {
                    continue;
                }
                if self.is_own(index) && self.fits(meaning, other_meaning) {
                    self.follow(index, other, 0);
                }
                self.put_inside(index, meaning, other, other_meaning);
            }
        }
    }

    /// The repairs that give an index enough shape for a hidden variable to be an own one.
    fn expose(&mut self, hidden: Ty) {
        let own = self.fresh_variable();
        for (index, meaning) in self.refined.clone() {
            self.put_inside(index, meaning, own, hidden);
        }
    }

    /// The repairs that put a variable inside an index, at each place where the index's meaning has a part like `like`.
    fn put_inside(&mut self, index: Ty, meaning: Ty, variable: Ty, like: Ty) {
        if !self.is_own(index) || index == variable {
            return;
        }
        for path in self.paths_to(meaning, like) {
            let shape = self.shape_along(meaning, &path, variable);
            self.add(index, shape, 0);
        }
    }

    /// Two indices of one argument stay apart, or some of its values would be ruled out for no clause's sake.
    fn follow(&mut self, variable: Ty, index: Ty, cost: Cost) {
        let are_together = self.indices.iter().any(|own| own.contains(&variable) && own.contains(&index));
        if !are_together {
            self.add(variable, index, cost);
        }
    }

    fn add(&mut self, variable: Ty, replacement: Ty, mut cost: Cost) {
        let changes_index = self.is_in_index(variable);
        let all_indices = indices(self.tables, self.types, self.scheme.ty).concat();
        let is_in_any_index = all_indices.into_iter().any(|index| self.types.mentions(index, &[variable]));
        if is_in_any_index && self.types.head(replacement).is_some() {
            cost += RESTRICTS_INDEX;
        }
        let is_known = |repair: &Repair| repair.variable == variable && repair.replacement == replacement;
        if !self.types.mentions(replacement, &[variable]) && !self.found.iter().any(is_known) {
            self.found.push(Repair { variable, replacement, cost, changes_index });
        }
    }
}

/// Looking at types, and making them.
impl Repairer<'_, '_> {
    fn is_own(&self, ty: Ty) -> bool {
        self.scheme.variables.contains(&ty)
    }

    fn is_hidden(&self, ty: Ty) -> bool {
        matches!(self.types.node(ty), Node::Rigid { level, .. } if level >= self.level) && !self.is_own(ty)
    }

    fn is_in_index(&self, variable: Ty) -> bool {
        self.indices.iter().flatten().any(|&index| self.types.mentions(index, &[variable]))
    }

    /// The equalities on the variables that a scheme can mention: its own ones in order, and then the outer ones.
    fn visible(&self, equalities: &Substitution) -> Substitution {
        let mut visible = equalities.clone();
        visible.retain(|&(variable, _)| !self.is_hidden(variable));
        visible.sort_by_key(|&(variable, _)| {
            self.scheme.variables.iter().position(|&own| own == variable).unwrap_or(usize::MAX)
        });
        visible
    }

    /// An own variable that is not refined, and the own variables that mean it.
    fn aliases(&self, variable: Ty) -> Vec<Ty> {
        let means_it = |own: Ty| own == variable || meaning_in(&self.refined, own) == Some(variable);
        self.scheme.variables.iter().copied().filter(|&own| means_it(own)).collect()
    }

    /// Whether the meaning of an index is visibly like a type: they are one variable, or have one head and may match.
    fn fits(&self, meaning: Ty, ty: Ty) -> bool {
        if self.types.is_rigid(meaning) || self.types.is_rigid(ty) || self.types.is_unknown(meaning) {
            return meaning == ty;
        }
        self.may_match(meaning, ty)
    }

    /// Whether two types agree wherever neither has a variable.
    fn may_match(&self, left: Ty, right: Ty) -> bool {
        match (self.types.node(left), self.types.node(right)) {
            (Node::Con(left), Node::Con(right)) => left == right,
            (Node::App(f, x), Node::App(g, y)) => {
                self.types.take_step() && ensure_sufficient_stack(|| self.may_match(f, g) && self.may_match(x, y))
            }
            (Node::Con(_), Node::App(..)) | (Node::App(..), Node::Con(_)) => false,
            (Node::Unknown { .. } | Node::Rigid { .. }, _) | (_, Node::Unknown { .. } | Node::Rigid { .. }) => true,
        }
    }

    /// The places strictly inside a meaning that fit a type, the outermost first.
    fn paths_to(&self, meaning: Ty, like: Ty) -> Vec<Path> {
        let mut found = Vec::new();
        let mut queue = std::collections::VecDeque::from([(meaning, Path::new())]);
        while let Some((ty, path)) = queue.pop_front()
            && self.types.take_step()
        {
            for (position, argument) in self.types.arguments(ty).into_iter().enumerate() {
                let argument = self.types.root(argument);
                let longer = [&path[..], &[position]].concat();
                if self.fits(argument, like) {
                    found.push(longer.clone());
                }
                queue.push_back((argument, longer));
            }
        }
        found
    }

    fn fresh_variable(&mut self) -> Ty {
        self.types.fresh_rigid("", self.level)
    }

    /// The outermost layer of a type, over new variables. An outer variable is its own.
    fn shape_of(&mut self, ty: Ty) -> Ty {
        let Spine { head, arguments } = self.types.spine(ty);
        if arguments.is_empty() {
            return ty;
        }
        let Node::Con(constructor) = head else {
            let function = self.fresh_variable();
            let argument = self.fresh_variable();
            return self.types.apply(function, &[argument]);
        };
        let variables: Vec<Ty> = arguments.iter().map(|_| self.fresh_variable()).collect();
        self.types.apply_constructor(constructor, &variables)
    }

    /// The layers of a type along a path, with `leaf` at its end and new variables beside it.
    fn shape_along(&mut self, ty: Ty, path: &[usize], leaf: Ty) -> Ty {
        let Some((&position, rest)) = path.split_first() else { return leaf };
        let Spine { head, arguments } = self.types.spine(ty);
        let mut parts: Vec<Ty> = arguments.iter().map(|_| self.fresh_variable()).collect();
        parts[position] = ensure_sufficient_stack(|| self.shape_along(arguments[position], rest, leaf));
        let head = match head {
            Node::Con(constructor) => self.types.constructor(constructor),
            _ => self.fresh_variable(),
        };
        self.types.apply(head, &parts)
    }
}

fn meaning_in(equalities: &Substitution, variable: Ty) -> Option<Ty> {
    equalities.iter().find(|&&(own, _)| own == variable).map(|&(_, meaning)| meaning)
}
