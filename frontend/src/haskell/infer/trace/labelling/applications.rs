//! Labels applications, and patterns, in which a constructor is applied to its fields.
//!
//! An application with the label `t0`, of a function `t1` to an argument `t2`, gives `t1 = t2 -> t0`.

use super::{Labeller, Place, is_visit_to};
use crate::explanation::{Form, NodeId};
use crate::haskell::core::{ConId, Pattern, PatternKind, Term, TermKind, VarId, prefix_form};
use crate::haskell::infer::trace::recorder::Subject;
use crate::haskell::infer::trace::visits::Visit;
use crate::unify::Ty;
use kontra_cps::Span;

/// The application of a head to its arguments up to one of them.
struct Link<'v, 'a> {
    node: NodeId,
    argument: Option<&'v Visit<'a>>,
    place: Place,
}

impl<'a> Labeller<'_, 'a> {
    /// The own label of the head of an application, which is the instance if its type is a `forall`.
    pub(super) fn head_label(&mut self, visit: &Visit<'a>, head: Term<'a>) -> Option<Ty> {
        if let Some(instance) = self.unpacked(visit, 0) {
            return Some(instance);
        }
        match *head.kind {
            TermKind::Var(var) if self.variables.contains_key(&var) => Some(self.variables[&var]),
            TermKind::Var(_) | TermKind::Con(..) | TermKind::TypeApply(..) => Some(self.translate(visit.head?)),
            // The annotation of a term that failed is what was expected of the term.
            TermKind::Typed(..) => {
                let first = self.visits.children(visit).first().map(|child| child.expected);
                Some(self.translate(visit.head.or(first)?))
            }
            _ => None,
        }
    }

    fn unpacked(&mut self, visit: &Visit<'a>, arguments: usize) -> Option<Ty> {
        let unpacked = visit.unpacked.iter().find(|unpacked| unpacked.arguments == arguments)?;
        Some(self.translate(unpacked.instance))
    }

    /// Adds the node of a variable, a constructor or an annotated term.
    pub(super) fn head(&mut self, visit: &Visit<'a>, head: Term<'a>, label: Ty) -> NodeId {
        let form = match *head.kind {
            TermKind::Var(var) => Form::Name(self.name(var)),
            TermKind::Con(con, _) => self.constructor_form(con),
            _ => Form::Source,
        };
        let node = self.add_node(form, head.span, Some(label));
        self.add_constraints(visit, node);
        if let TermKind::Typed(..) = head.kind {
            self.items(visit, &visit.items[..visit.items.len().min(1)], node, label);
        }
        node
    }

    fn constructor_form(&self, con: ConId) -> Form {
        Form::Name(prefix_form(self.tables[con].name.text))
    }

    pub(super) fn application(&mut self, visit: &Visit<'a>, head: Term<'a>, arguments: &[Term<'a>], label: Ty) {
        let children = self.visits.children(visit);
        let visit_to = |term| children.iter().copied().find(|child| is_visit_to(child, term));
        let visits: Vec<_> = arguments.iter().map(|&argument| visit_to(argument)).collect();
        let head_label = self.head_label(visit, head).unwrap_or_else(|| self.types.fresh_unknown());
        let links = self.spine(visit, head.span, head_label, &visits, label);

        if let TermKind::Var(_) | TermKind::Con(..) | TermKind::Typed(..) | TermKind::TypeApply(..) = head.kind {
            let node = self.head(visit, head, head_label);
            self.adopt(links[0].node, node);
        } else {
            self.add_child(links[0].node, visit_to(head), Place::untied(head_label));
            self.add_constraints(visit, links[0].node);
        }
        // Either the type would not split for some argument, or else the result did not fit.
        self.blame(visit, links[visit.splits.len().min(links.len() - 1)].place.tie);
        self.add_arguments(&links);

        // An argument that was not reached is still known by its source.
        for (link, argument) in links.iter().zip(arguments) {
            let node = self.system.nodes[link.node].children[1];
            self.system.nodes[node].span = argument.span;
        }
    }

    /// Adds a node and an equation for each argument, the outermost first. Gives them with the innermost first.
    fn spine<'v>(
        &mut self,
        visit: &Visit<'a>,
        span: Span,
        head: Ty,
        arguments: &[Option<&'v Visit<'a>>],
        label: Ty,
    ) -> Vec<Link<'v, 'a>> {
        let mut links: Vec<Link> = Vec::new();
        let mut result = label;
        for (position, &argument) in arguments.iter().enumerate().rev() {
            let node = self.add_node(Form::Application, span, Some(result));
            if let Some(outer) = links.last() {
                self.adopt(outer.node, node);
            }
            if let Some(instance) = self.unpacked(visit, position + 1) {
                self.equate(visit, node, result, instance, "an instance of its polymorphic type");
                result = self.types.fresh_unknown();
            }

            let function = if position == 0 { head } else { self.types.fresh_unknown() };
            let parameter = self.label_for(visit, argument);
            if let Some(split) = visit.splits.get(position) {
                self.alias(split.parameter, parameter);
                self.alias(split.result, result);
            }
            let arrow = self.types.function(&[parameter], result);
            let tie = Some(self.equate(visit, node, function, arrow, ""));
            links.push(Link { node, argument, place: Place { label: parameter, tie } });
            result = function;
        }
        links.reverse();
        links
    }

    fn add_arguments(&mut self, links: &[Link<'_, 'a>]) {
        for &Link { node, argument, place } in links {
            self.add_child(node, argument, place);
        }
    }

    pub(super) fn pattern(&mut self, visit: &Visit<'a>, pattern: Pattern<'a>, place: Place) {
        let form = match *pattern.kind {
            PatternKind::Number(..) => return self.literal(visit, pattern.span, place.label),
            PatternKind::Con(con, _, [_, ..]) => {
                return self.constructor_pattern(visit, con, pattern.span, place.label);
            }
            PatternKind::View(var, ..) => return self.view_pattern(visit, var, pattern.span, place.label),
            PatternKind::Con(con, ..) => self.constructor_form(con),
            PatternKind::Wild => Form::Described("_"),
            PatternKind::Bind(var, _) => {
                self.variables.insert(var, place.label);
                // The equations of a function share their unknowns, and each has labels of its own for them.
                if self.types.is_unknown(visit.expected) {
                    self.aliases.insert(visit.expected, place.label);
                }
                Form::Name(self.name(var))
            }
            _ => Form::Source,
        };
        let node = self.add_node(form, pattern.span, Some(place.label));
        self.side_equations(visit, node);
        for child in self.visits.children(visit) {
            if !matches!(child.subject, Subject::Pattern(Pattern { kind: PatternKind::Wild, .. })) {
                self.add_child(node, Some(child), place);
            }
        }
    }

    /// A view is labelled like a pattern guard, whose term may use the value that is matched.
    fn view_pattern(&mut self, visit: &Visit<'a>, var: VarId, span: Span, label: Ty) {
        self.variables.insert(var, label);
        self.renamed.insert(var, "the value".into());
        let node = self.add_node(Form::Source, span, Some(label));
        let children = self.visits.children(visit);
        let term = children.first().copied();
        let matched = Place::untied(self.label_for(visit, term));
        self.add_child(node, term, matched);
        self.add_child(node, children.get(1).copied(), matched);
    }

    fn constructor_pattern(&mut self, visit: &Visit<'a>, con: ConId, span: Span, label: Ty) {
        let typing = self.tables[con].typing;
        let own = self.translate(visit.head.expect("a constructor's type is logged before it can fail"));
        let mut substitution: Vec<_> = typing.universals.iter().copied().zip(self.types.arguments(own)).collect();
        substitution.extend(visit.hidden.iter().filter(|(variable, _)| typing.existentials.contains(variable)));
        let field_types = self.types.substitute_all(typing.fields, &substitution);
        let head = self.types.function(&field_types, own);

        let children = self.visits.children(visit);
        let fields: Vec<_> = (0..typing.fields.len()).map(|position| children.get(position).copied()).collect();
        let links = self.spine(visit, span, head, &fields, label);
        let node = self.add_node(self.constructor_form(con), span, Some(head));
        self.adopt(links[0].node, node);
        self.blame(visit, links[links.len() - 1].place.tie);
        self.side_equations(visit, node);
        self.add_arguments(&links);
    }
}
