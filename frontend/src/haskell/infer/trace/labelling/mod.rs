//! Labels the nodes that inference visited, and states what it unified at each as an equation between labels.
//!
//! A parameter has one label wherever it occurs, and a constant is labelled with the instance of its type. Those are
//! *own* labels. Any other node takes the label that its parent gives it.

mod applications;
mod bindings;

use super::recorder::{Settlement, Subject};
use super::visits::{Visit, Visits};
use crate::explanation::{Form, Node, NodeId};
use crate::haskell::core::{PatternKind, Scheme, Tables, Term, TermKind, TypeTable, VarId, prefix_form};
use crate::haskell::syntax::ast::Literal;
use crate::unify::{Substitution, Ty};
use kontra_cps::Span;
use kontra_cps::support::ensure_sufficient_stack;
use rustc_hash::FxHashMap;

/// The trees of a binding group, with their equations.
#[derive(Default)]
pub(super) struct System {
    pub(super) nodes: Vec<Node>,
    /// The label of each node.
    pub(super) labels: Vec<Option<Ty>>,
    pub(super) definitions: Vec<NodeId>,
    pub(super) steps: Vec<Step>,
    pub(super) constraints: Vec<Constraint>,
    pub(super) settlements: Vec<Settlement>,
    /// The position in `steps` of the equation at which inference failed.
    pub(super) failed: Option<usize>,
}

pub(super) enum Step {
    Equation(Equation),
    Generalisation(Generalisation),
}

pub(super) struct Equation {
    pub(super) left: Ty,
    pub(super) right: Ty,
    pub(super) equalities: Substitution,
    pub(super) node: NodeId,
    pub(super) reason: &'static str,
}

pub(super) struct Generalisation {
    pub(super) name: String,
    pub(super) label: Ty,
    pub(super) variables: Vec<Ty>,
    pub(super) context: Vec<Ty>,
    pub(super) ty: Ty,
}

pub(super) struct Constraint {
    pub(super) ty: Ty,
    pub(super) node: NodeId,
}

/// The label that a parent gives a child.
#[derive(Clone, Copy)]
struct Place {
    label: Ty,
    /// The step that ties the label to the rest of the tree. It is to blame if the child does not fit.
    tie: Option<usize>,
}

impl Place {
    fn untied(label: Ty) -> Self {
        Self { label, tie: None }
    }
}

pub(super) fn label<'a>(tables: &Tables<'a>, types: &mut TypeTable<'a>, visits: &Visits<'a>) -> System {
    let mut labeller = Labeller {
        tables,
        types,
        visits,
        system: System::default(),
        variables: FxHashMap::default(),
        aliases: FxHashMap::default(),
        renamed: FxHashMap::default(),
    };
    labeller.top_level();
    labeller.system
}

struct Labeller<'l, 'a> {
    tables: &'l Tables<'a>,
    types: &'l mut TypeTable<'a>,
    visits: &'l Visits<'a>,
    system: System,
    /// The label of each variable that has one type in all its uses.
    variables: FxHashMap<VarId, Ty>,
    /// The label by which each unknown of the log is known.
    aliases: FxHashMap<Ty, Ty>,
    /// New names for the variables of sections, which desugaring names all alike.
    renamed: FxHashMap<VarId, String>,
}

/// Labels.
impl<'a> Labeller<'_, 'a> {
    /// A type of the log, in terms of labels.
    fn translate(&mut self, ty: Ty) -> Ty {
        let mut substitution = Vec::new();
        for unknown in self.types.unknowns(&[ty]) {
            substitution.push((unknown, *self.aliases.entry(unknown).or_insert(unknown)));
        }
        self.types.substitute(ty, &substitution)
    }

    /// Notes that a label stands for a type of the log, if that is an unknown which has no label yet.
    fn alias(&mut self, ty: Ty, label: Ty) {
        if self.types.is_unknown(ty) {
            self.aliases.entry(ty).or_insert(label);
        }
    }

    fn own_label(&mut self, visit: &Visit<'a>) -> Option<Ty> {
        match visit.subject {
            Subject::Term(term) => match *term.kind {
                _ if self.packed(visit).is_some() => None,
                TermKind::Var(_) | TermKind::Con(..) | TermKind::Typed(..) | TermKind::TypeApply(..) => {
                    self.head_label(visit, term)
                }
                TermKind::Literal(Literal::Char(_)) => Some(self.known("Char", &[])),
                TermKind::Literal(Literal::String(_)) | TermKind::Message(_) => {
                    let character = self.known("Char", &[]);
                    Some(self.known("[]", &[character]))
                }
                _ => None,
            },
            Subject::Pattern(pattern) => match *pattern.kind {
                PatternKind::Bind(var, _) => self.variables.get(&var).copied(),
                PatternKind::Char(_) | PatternKind::Con(_, _, []) | PatternKind::Typed(..) => {
                    Some(self.translate(visit.head?))
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// The label that a parent's equation uses for a child. The child's own will do unless a GADT pattern lies between
    /// them, for then the child needs an equation that may use what the pattern provides.
    fn label_for(&mut self, parent: &Visit<'a>, child: Option<&Visit<'a>>) -> Ty {
        if let Some(child) = child
            && child.equalities.len() == parent.equalities.len()
            && let Some(own) = self.own_label(child)
        {
            return own;
        }
        self.types.fresh_unknown()
    }

    fn known(&mut self, name: &'static str, arguments: &[Ty]) -> Ty {
        self.types.apply_constructor(self.tables.known_type(name), arguments)
    }

    fn name(&self, var: VarId) -> String {
        self.renamed.get(&var).cloned().unwrap_or_else(|| prefix_form(self.tables[var].name.text))
    }

    /// The second visit to a term that is checked against a `forall`, in which the variables are rigid.
    fn packed<'v>(&'v self, visit: &'v Visit<'a>) -> Option<&'v Visit<'a>> {
        let Subject::Term(term) = visit.subject else { return None };
        self.visits.children(visit).first().copied().filter(|child| is_visit_to(child, term))
    }
}

fn is_visit_to(visit: &Visit, term: Term) -> bool {
    matches!(visit.subject, Subject::Term(own) if std::ptr::addr_eq(own.kind, term.kind))
}

/// Adding to the system.
impl<'a> Labeller<'_, 'a> {
    fn add_node(&mut self, form: Form, span: Span, label: Option<Ty>) -> NodeId {
        self.system.nodes.push(Node { form, span, label: String::new(), children: Vec::new() });
        self.system.labels.push(label);
        self.system.nodes.len() - 1
    }

    fn adopt(&mut self, parent: NodeId, child: NodeId) {
        self.system.nodes[parent].children.push(child);
    }

    /// Adds an equation that holds under the equalities of a visit, and gives its position.
    fn equate(&mut self, visit: &Visit<'a>, node: NodeId, left: Ty, right: Ty, reason: &'static str) -> usize {
        let equalities = visit.equalities.iter().map(|&(rigid, meaning)| (rigid, self.translate(meaning))).collect();
        self.add_step(Step::Equation(Equation { left, right, equalities, node, reason }))
    }

    fn add_step(&mut self, step: Step) -> usize {
        self.system.steps.push(step);
        self.system.steps.len() - 1
    }

    fn blame(&mut self, visit: &Visit<'a>, step: Option<usize>) {
        if visit.has_clashed {
            self.system.failed = step;
        }
    }

    fn add_constraints(&mut self, visit: &Visit<'a>, node: NodeId) {
        for &wanted in &visit.wanted {
            let ty = self.translate(wanted);
            self.system.constraints.push(Constraint { ty, node });
        }
    }

    fn generalise(&mut self, var: VarId, scheme: Scheme) {
        let Some(&label) = self.variables.get(&var) else { return };
        if !scheme.is_monomorphic() {
            self.variables.remove(&var);
        }
        let variables = scheme.variables.iter().map(|&ty| self.translate(ty)).collect();
        let context = scheme.context.iter().map(|&ty| self.translate(ty)).collect();
        let ty = self.translate(scheme.ty);
        self.add_step(Step::Generalisation(Generalisation { name: self.name(var), label, variables, context, ty }));
    }
}

/// Terms and patterns.
impl<'a> Labeller<'_, 'a> {
    /// Adds the tree of a term or a pattern under a parent, or a stump if inference did not come to it.
    fn add_child(&mut self, parent: NodeId, visit: Option<&Visit<'a>>, place: Place) {
        let child = match visit {
            Some(visit) => ensure_sufficient_stack(|| self.tree(visit, place)),
            None => self.add_node(Form::Unreached, Span::default(), Some(place.label)),
        };
        self.adopt(parent, child);
    }

    fn tree(&mut self, visit: &Visit<'a>, mut place: Place) -> NodeId {
        self.alias(visit.expected, place.label);
        // The node is the next to be added.
        let node = self.system.nodes.len();
        if let Some(own) = self.own_label(visit) {
            if !self.types.same(own, place.label) {
                place.tie = Some(self.equate(visit, node, place.label, own, "it must fit its place"));
            }
            place.label = own;
        }
        self.blame(visit, place.tie);
        match visit.subject {
            Subject::Term(term) => self.term(visit, term, place),
            Subject::Pattern(pattern) => self.pattern(visit, pattern, place),
            _ => unreachable!("any other subject is labelled with what it is part of"),
        }
        node
    }

    fn term(&mut self, visit: &Visit<'a>, term: Term<'a>, place: Place) {
        let children = self.visits.children(visit);
        let label = Some(place.label);
        if self.packed(visit).is_some() {
            let node = self.add_node(Form::Described("for any type"), term.span, label);
            let instance = self.translate(children[0].expected);
            return self.add_child(node, Some(children[0]), Place::untied(instance));
        }
        match *term.kind {
            TermKind::Var(_) | TermKind::Con(..) | TermKind::Typed(..) | TermKind::TypeApply(..) => {
                _ = self.head(visit, term, place.label)
            }
            TermKind::Apply(head, arguments) => self.application(visit, head, arguments, place.label),
            TermKind::Function(function) => self.function(visit, function, term.span, place.label),
            TermKind::Case(_, alternatives) => self.case(visit, alternatives, term.span, place.label),
            TermKind::Block(_) => {
                let node = self.add_node(Form::Source, term.span, label);
                self.items(visit, &visit.items, node, place.label);
            }
            TermKind::List(_) => {
                let node = self.add_node(Form::Source, term.span, label);
                let element = self.types.fresh_unknown();
                let list = self.known("[]", &[element]);
                let step = self.equate(visit, node, place.label, list, "");
                self.blame(visit, Some(step));
                for child in children {
                    self.add_child(node, Some(child), Place::untied(element));
                }
            }
            TermKind::Message(_) => _ = self.add_node(Form::Described("\"…\""), term.span, label),
            _ => self.literal(visit, term.span, place.label),
        }
    }

    /// Inference puts a number's constraints on the type that is expected of it, for which the label stands.
    fn literal(&mut self, visit: &Visit<'a>, span: Span, label: Ty) {
        let node = self.add_node(Form::Source, span, Some(label));
        for &wanted in &visit.wanted {
            let ty = self.types.apply_constructor(self.types.class_of(wanted), &[label]);
            self.system.constraints.push(Constraint { ty, node });
        }
    }
}
