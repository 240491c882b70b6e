//! Labels definitions, functions, `case` and guards.
//!
//! An abstraction with the label `t0`, of a parameter `t1` over a body `t2`, gives `t0 = t1 -> t2`.

use super::{Equation, Labeller, Place, Step};
use crate::explanation::{Form, NodeId};
use crate::haskell::core::{Match, VarId};
use crate::haskell::infer::trace::recorder::{Settlement, Subject};
use crate::haskell::infer::trace::visits::{Item, Visit};
use crate::unify::Ty;
use kontra_cps::Span;
use kontra_cps::support::ensure_sufficient_stack;

impl<'l, 'a> Labeller<'l, 'a> {
    pub(super) fn top_level(&mut self) {
        let visits = self.visits;
        for &item in &visits.top_level {
            match item {
                Item::Child(position) => {
                    // A bare term is the draft of an overloaded name, which is then checked as a definition.
                    let visit = visits.get(position);
                    if let Subject::Inferred(var) | Subject::Declared(var) = visit.subject {
                        let node = self.definition(visit, var);
                        self.system.definitions.push(node);
                    }
                }
                Item::Assume(var, ty) => self.assume(var, ty),
                Item::Generalise(var, scheme) => self.generalise(var, scheme),
                Item::Equate { left, right, reason } => self.top_level_equation(left, right, reason),
            }
        }
        for settlement in &visits.settlements {
            let wanted = self.translate(settlement.wanted);
            let settled = self.translate(settlement.settled);
            self.system.settlements.push(Settlement { wanted, settled });
        }
    }

    fn top_level_equation(&mut self, left: Ty, right: Ty, reason: &'static str) {
        let left = self.translate(left);
        let right = self.translate(right);
        if let Some(&definition) = self.system.definitions.last() {
            let node = self.system.nodes[definition].children[0];
            let step = self.add_step(Step::Equation(Equation { left, right, equalities: Vec::new(), node, reason }));
            if self.visits.has_clashed_at_top_level {
                self.system.failed = Some(step);
            }
        }
    }

    fn assume(&mut self, var: VarId, ty: Ty) {
        let label = self.types.fresh_unknown();
        self.alias(ty, label);
        self.variables.insert(var, label);
    }

    fn definition(&mut self, visit: &Visit<'a>, var: VarId) -> NodeId {
        let term = self.visits.children(visit).first().copied();
        let node = self.add_node(Form::Definition(self.name(var)), self.tables[var].name.span, None);
        let place = if let Subject::Inferred(_) = visit.subject {
            Place::untied(self.variables[&var])
        } else {
            let label = self.label_for(visit, term);
            let signature = self.translate(visit.expected);
            let is_written = self.tables[var].signature.is_some();
            let reason = if is_written { "its signature" } else { "its proposed type" };
            Place { label, tie: Some(self.equate(visit, node + 1, label, signature, reason)) }
        };
        self.system.labels[node] = Some(place.label);
        self.add_child(node, term, place);
        node
    }

    /// Gives each equation of a function a tree, and equates the root of each later one with that of the first.
    pub(super) fn function(&mut self, visit: &Visit<'a>, function: Match<'a>, span: Span, label: Ty) {
        let clauses = self.visits.children(visit);
        let Some(&first) = clauses.first() else {
            // The type did not have enough parameters, or else there are no clauses.
            let node = self.add_node(Form::Source, span, Some(label));
            let parameters = self.types.fresh_unknowns(function.arity);
            let result = self.types.fresh_unknown();
            let arrow = self.types.function(&parameters, result);
            let step = self.equate(visit, node, label, arrow, "");
            return self.blame(visit, Some(step));
        };
        if function.clauses.len() == 1 {
            self.abstraction(visit, function, first, label);
            return;
        }

        let node = self.add_node(Form::Equations, span, Some(label));
        let root = self.abstraction(visit, function, first, label);
        self.adopt(node, root);

        // What is known of the function beforehand must reach each equation first, since a GADT match depends on it.
        let is_known = !self.types.is_unknown(visit.expected) || self.tables.matches_on_gadt(function.clauses);
        let mut names =
            self.variables.iter().filter(|&(&var, &own)| own == label && !self.tables[var].cycle.is_empty());
        let recursive_name = names.next().map(|(&var, _)| var);
        let reason = "the equations of a function have one type";
        for &clause in &clauses[1..] {
            let own = self.types.fresh_unknown();
            let root = self.system.nodes.len();
            if is_known {
                self.equate(visit, root, label, own, reason);
            }
            // A recursive call has the label of the root of its tree.
            self.variables.extend(recursive_name.map(|var| (var, own)));
            self.abstraction(visit, function, clause, own);
            self.adopt(node, root);
            if !is_known {
                self.equate(visit, root, label, own, reason);
            }
        }
        self.variables.extend(recursive_name.map(|var| (var, label)));
    }

    /// Adds a clause as one λ for each parameter, and gives the outermost.
    fn abstraction(&mut self, visit: &Visit<'a>, function: Match<'a>, clause: &Visit<'a>, mut label: Ty) -> NodeId {
        let root = self.system.nodes.len();
        self.declare_variables(function, clause);
        let children = self.visits.children(clause);
        let body = &clause.items[function.arity.min(clause.items.len())..];

        let mut outer = None;
        let mut tie = None;
        for position in 0..function.arity {
            let node = self.add_node(Form::Abstraction, Span::default(), Some(label));
            if let Some(outer) = outer {
                self.adopt(outer, node);
            }
            let pattern = children.get(position).copied();
            let parameter = self.label_for(clause, pattern);
            let lone_result = if position + 1 == function.arity { self.lone_result(body) } else { None };
            let result = self.label_for(clause, lone_result);
            if let Some(split) = visit.splits.get(position) {
                self.alias(split.parameter, parameter);
                self.alias(split.result, result);
            }
            let arrow = self.types.function(&[parameter], result);
            tie = Some(self.equate(clause, node, label, arrow, ""));
            self.add_child(node, pattern, Place { label: parameter, tie });
            outer = Some(node);
            label = result;
        }
        match outer {
            Some(outer) => self.right_side(clause, body, outer, Place { label, tie }),
            None => _ = self.compound_right_side(clause, body, label),
        }
        root
    }

    /// Labels the variables of a clause's patterns, since a body that is one of them needs its label at once.
    fn declare_variables(&mut self, cases: Match<'a>, clause: &Visit<'a>) {
        let Subject::Clause(clause) = clause.subject else { unreachable!("a match visits only its clauses") };
        for var in clause.patterns.iter().flat_map(|pattern| pattern.variables()) {
            self.variables.insert(var, self.types.fresh_unknown());
            if cases.subject == "section" {
                self.renamed.insert(var, format!("x{}", self.renamed.len() + 1));
            }
        }
    }

    pub(super) fn case(&mut self, visit: &Visit<'a>, alternatives: Match<'a>, span: Span, label: Ty) {
        let node = self.add_node(Form::Case, span, Some(label));
        let children = self.visits.children(visit);
        let scrutinee = children.first().copied();
        let matched = Place::untied(self.label_for(visit, scrutinee));
        self.add_child(node, scrutinee, matched);
        for &clause in children.iter().skip(1) {
            self.declare_variables(alternatives, clause);
            let alternative = self.add_node(Form::Alternative, span, None);
            self.adopt(node, alternative);
            let pattern = self.visits.children(clause).first().copied();
            self.add_child(alternative, pattern, matched);
            self.right_side(clause, &clause.items[1..], alternative, Place::untied(label));
        }
    }

    /// The visit to a right side that has neither guards nor a `where`.
    fn lone_result(&self, body: &[Item<'a>]) -> Option<&'l Visit<'a>> {
        let &[Item::Child(position)] = body else { return None };
        Some(self.visits.get(position)).filter(|visit| matches!(visit.subject, Subject::Term(_)))
    }

    fn right_side(&mut self, clause: &Visit<'a>, body: &[Item<'a>], parent: NodeId, place: Place) {
        let result = self.lone_result(body);
        if result.is_some() || body.is_empty() {
            self.add_child(parent, result, place);
        } else {
            let node = self.compound_right_side(clause, body, place.label);
            self.adopt(parent, node);
        }
    }

    fn compound_right_side(&mut self, clause: &Visit<'a>, body: &[Item<'a>], label: Ty) -> NodeId {
        let node = self.add_node(Form::Described("the right side"), Span::default(), Some(label));
        self.items(clause, body, node, label);
        node
    }

    /// Adds local definitions, guards and results under a node. Each result has the node's label.
    pub(super) fn items(&mut self, visit: &Visit<'a>, items: &[Item<'a>], node: NodeId, label: Ty) {
        for &item in items {
            match item {
                Item::Child(position) => {
                    let child = self.visits.get(position);
                    ensure_sufficient_stack(|| self.part(child, node, label));
                }
                Item::Assume(var, ty) => self.assume(var, ty),
                Item::Generalise(var, scheme) => self.generalise(var, scheme),
                Item::Equate { left, right, reason } => self.side_equation(visit, node, left, right, reason),
            }
        }
    }

    fn part(&mut self, visit: &Visit<'a>, parent: NodeId, label: Ty) {
        let children = self.visits.children(visit);
        let term = children.first().copied();
        match visit.subject {
            Subject::Inferred(var) | Subject::Declared(var) => {
                let node = self.definition(visit, var);
                self.adopt(parent, node);
            }
            Subject::Condition => {
                let node = self.add_node(Form::Described("if"), Span::default(), None);
                self.adopt(parent, node);
                let label = self.label_for(visit, term);
                let tie = Some(self.equate(visit, node + 1, label, visit.expected, "a condition"));
                self.add_child(node, term, Place { label, tie });
            }
            Subject::PatternGuard => {
                let node = self.add_node(Form::Described("if it matches"), Span::default(), None);
                self.adopt(parent, node);
                let matched = Place::untied(self.label_for(visit, term));
                self.add_child(node, term, matched);
                self.add_child(node, children.get(1).copied(), matched);
            }
            _ => self.add_child(parent, Some(visit), Place::untied(label)),
        }
    }

    /// Adds the equations that a pattern gives apart from its form.
    pub(super) fn side_equations(&mut self, visit: &Visit<'a>, node: NodeId) {
        for &item in &visit.items {
            if let Item::Equate { left, right, reason } = item {
                self.side_equation(visit, node, left, right, reason);
            }
        }
    }

    fn side_equation(&mut self, visit: &Visit<'a>, node: NodeId, left: Ty, right: Ty, reason: &'static str) {
        let left = self.translate(left);
        let right = self.translate(right);
        let step = self.equate(visit, node, left, right, reason);
        self.blame(visit, Some(step));
    }
}
