//! Damas-Milner inference, as Milner's algorithm J with levels.

use super::Generalisation;
use super::tree::{BinderId, Builtin, Node, NodeId, Tree};
use super::types::{Constructor, MAX_WRITTEN_NODES, Printer, Shape, Style, Table, is_writable, shape, show_alone};
use crate::Explanation;
use crate::unify::{Clash, Ty};
use kontra_cps::Diagnostic;
use kontra_cps::support::ensure_sufficient_stack;
use rustc_hash::{FxHashMap, FxHashSet};

/// What an explanation calls the whole term.
pub(super) const SUBJECT: &str = "it";

/// Types can double at each `let` even as graphs, so the number of unknowns, arrows and pairs is bounded.
const MAX_NODES: usize = 8_000_000;

/// The result of inference.
pub(super) struct Typing {
    pub(super) table: Table,
    /// The type of the whole term.
    pub(super) ty: Ty,
    /// The `let`s whose schemes quantify something.
    pub(super) polymorphic: FxHashSet<BinderId>,
}

/// Infers a term's type, and records the inference in `explanation` if there is one.
pub(super) fn infer(
    tree: &Tree,
    root: NodeId,
    generalisation: Generalisation,
    explanation: Option<&mut Explanation>,
) -> Result<Typing, Diagnostic> {
    let mut inference = Inference::new(tree, generalisation, explanation);
    let inferred = inference.infer(root);
    let Inference { table, polymorphic, restricted, trace, .. } = inference;
    if let Some(trace) = trace {
        trace.explanation.conclude(match &inferred {
            Ok(ty) => Ok(format!("{SUBJECT} :: {}", show_alone(&table, *ty))),
            Err(fault) => Err(format!("{fault}: {}", fault.notes.concat())),
        });
    }

    let ty = inferred.map_err(|fault| blame_restriction(fault, tree, root, &restricted))?;
    if !is_writable(&table, ty) {
        let message = format!("this term's type is larger than the limit of {MAX_WRITTEN_NODES} nodes");
        return Err(Diagnostic::new(tree.span(root), message));
    }
    Ok(Typing { table, ty, polymorphic })
}

/// Adds to a fault that the value restriction is its cause, if the term has a type without it.
fn blame_restriction(fault: Diagnostic, tree: &Tree, root: NodeId, restricted: &[BinderId]) -> Diagnostic {
    if restricted.is_empty() {
        return fault;
    }
    let Ok(typing) = infer(tree, root, Generalisation::Unrestricted, None) else { return fault };
    let Some(&binder) = restricted.iter().rfind(|binder| typing.polymorphic.contains(binder)) else { return fault };
    fault
        .label(tree.binder(binder).span, "this is not bound to a value, so it has only one type")
        .note("in a term that uses `callcc`, only a `let` of a value is polymorphic, unless evaluation is by name")
}

struct Trace<'i> {
    explanation: &'i mut Explanation,
    printer: Printer,
}

struct Inference<'i> {
    tree: &'i Tree,
    table: Table,
    integer: Ty,
    boolean: Ty,
    /// Whether only a `let` of a value generalises (Wright, "Simple Imperative Polymorphism").
    has_value_restriction: bool,
    /// The `let`s that this has kept from generalising.
    restricted: Vec<BinderId>,
    /// The type of each binder that has been reached. Its rigid variables are the quantified ones.
    binder_types: Vec<Ty>,
    polymorphic: FxHashSet<BinderId>,
    /// How many unknowns, arrows and pairs have been made.
    node_count: usize,
    trace: Option<Trace<'i>>,
}

impl<'i> Inference<'i> {
    fn new(tree: &'i Tree, generalisation: Generalisation, explanation: Option<&'i mut Explanation>) -> Self {
        let mut table = Table::new();
        let integer = table.constructor(Constructor::Integer);
        let boolean = table.constructor(Constructor::Bool);
        Self {
            tree,
            table,
            integer,
            boolean,
            has_value_restriction: generalisation == Generalisation::Restricted && tree.features().callcc.is_some(),
            restricted: Vec::new(),
            binder_types: vec![integer; tree.binder_count()],
            polymorphic: FxHashSet::default(),
            node_count: 0,
            trace: explanation.map(|explanation| Trace { explanation, printer: Printer::new(Style::Numbers) }),
        }
    }

    fn fresh_unknown(&mut self) -> Ty {
        self.node_count += 1;
        self.table.fresh_unknown()
    }

    fn arrow(&mut self, parameter: Ty, result: Ty) -> Ty {
        self.node_count += 1;
        self.table.function(&[parameter], result)
    }

    fn pair(&mut self, first: Ty, second: Ty) -> Ty {
        self.node_count += 1;
        self.table.apply_constructor(Constructor::Pair, &[first, second])
    }

    fn infer(&mut self, id: NodeId) -> Result<Ty, Diagnostic> {
        if self.trace.is_none() {
            return self.apply_rule(id);
        }

        // An explanation labels each node with an unknown, which an equation then ties to the node's type.
        let label = self.fresh_unknown();
        if let Some(trace) = &mut self.trace {
            trace.explanation.enter(self.tree.span(id), trace.printer.show(&self.table, label));
        }
        let ty = self.apply_rule(id)?;
        if let Some(trace) = &mut self.trace {
            trace.explanation.leave();
        }
        self.expect(id, ty, label)?;
        Ok(ty)
    }

    fn check(&mut self, id: NodeId, expected: Ty) -> Result<(), Diagnostic> {
        let found = self.infer(id)?;
        self.expect(id, found, expected)
    }

    fn apply_rule(&mut self, id: NodeId) -> Result<Ty, Diagnostic> {
        if self.node_count >= MAX_NODES {
            let message = format!("the types have grown past the limit of {MAX_NODES} nodes");
            return Err(Diagnostic::new(self.tree.span(id), message));
        }
        ensure_sufficient_stack(|| match *self.tree.node(id) {
            Node::Var(binder) => Ok(self.variable(binder)),
            Node::Int(_) => Ok(self.integer),
            Node::Bool(_) => Ok(self.boolean),
            Node::Char(_) => Ok(self.table.constructor(Constructor::Char)),
            Node::Builtin(builtin) => Ok(self.builtin(builtin)),
            Node::Pair { first, second } => {
                let first = self.infer(first)?;
                let second = self.infer(second)?;
                Ok(self.pair(first, second))
            }
            Node::Lambda { binder, body } => self.abstraction(binder, body),
            Node::Apply { function, argument } => self.application(function, argument),
            Node::Let { binder, bound, body } => self.let_binding(binder, bound, body),
            Node::Arithmetic { left, right, .. } => {
                self.check(left, self.integer)?;
                self.check(right, self.integer)?;
                Ok(self.integer)
            }
            Node::Compare { left, right, .. } => {
                self.check(left, self.integer)?;
                self.check(right, self.integer)?;
                Ok(self.boolean)
            }
            Node::If { condition, consequent, alternative } => {
                self.check(condition, self.boolean)?;
                let ty = self.infer(consequent)?;
                self.check(alternative, ty)?;
                Ok(ty)
            }
            Node::Fix { binder, body } => self.fixed_point(binder, body),
        })
    }

    /// The rule Var.
    fn variable(&mut self, binder: BinderId) -> Ty {
        let ty = self.binder_types[binder.index()];
        if self.polymorphic.contains(&binder) { self.instantiate(ty, &mut FxHashMap::default()) } else { ty }
    }

    /// A new instance of the type of a predefined function.
    fn builtin(&mut self, builtin: Builtin) -> Ty {
        let a = self.fresh_unknown();
        let b = self.fresh_unknown();
        let (parameter, result) = match builtin {
            Builtin::Fst => (self.pair(a, b), a),
            Builtin::Snd => (self.pair(a, b), b),
            Builtin::CallCc => {
                let continuation = self.arrow(a, b);
                (self.arrow(continuation, a), a)
            }
        };
        self.arrow(parameter, result)
    }

    /// Gives a binder one unknown for all its uses.
    fn assume(&mut self, binder: BinderId) -> Ty {
        let ty = self.fresh_unknown();
        self.binder_types[binder.index()] = ty;
        if let Some(trace) = &mut self.trace {
            trace.explanation.leaf(self.tree.binder(binder).span, trace.printer.show(&self.table, ty));
        }
        ty
    }

    /// The rule Fix. A recursive definition is monomorphic inside itself.
    fn fixed_point(&mut self, binder: BinderId, body: NodeId) -> Result<Ty, Diagnostic> {
        let ty = self.assume(binder);
        self.check(body, ty)?;
        Ok(ty)
    }

    /// The rule Abs.
    fn abstraction(&mut self, binder: BinderId, body: NodeId) -> Result<Ty, Diagnostic> {
        let parameter = self.assume(binder);
        let result = self.infer(body)?;
        Ok(self.arrow(parameter, result))
    }

    /// The rule App. The function comes first, so that a wrong argument is blamed on the argument.
    fn application(&mut self, function: NodeId, argument: NodeId) -> Result<Ty, Diagnostic> {
        let found = self.infer(function)?;
        let parameter = self.fresh_unknown();
        let result = self.fresh_unknown();
        let expected = self.arrow(parameter, result);
        self.expect(function, found, expected)?;
        self.check(argument, parameter)?;
        Ok(result)
    }

    /// The rule Let.
    fn let_binding(&mut self, binder: BinderId, bound: NodeId, body: NodeId) -> Result<Ty, Diagnostic> {
        if self.has_value_restriction && !self.tree.is_value(bound) {
            self.binder_types[binder.index()] = self.infer(bound)?;
            self.restricted.push(binder);
            return self.infer(body);
        }

        let outer = self.table.level();
        self.table.enter_level();
        let ty = self.infer(bound)?;
        self.table.set_level(outer);

        let quantified = self.table.unknowns_from(&[ty], outer + 1);
        self.table.generalise(&quantified);
        if !quantified.is_empty() {
            self.polymorphic.insert(binder);
        }
        self.binder_types[binder.index()] = ty;
        self.infer(body)
    }

    /// Replaces the quantified variables by new unknowns. `copies` keeps a shared part shared.
    fn instantiate(&mut self, ty: Ty, copies: &mut FxHashMap<Ty, Ty>) -> Ty {
        let ty = self.table.root(ty);
        if let Some(&copy) = copies.get(&ty) {
            return copy;
        }
        let copy = match shape(&self.table, ty) {
            Shape::Function(parameter, result) => ensure_sufficient_stack(|| {
                let parameter = self.instantiate(parameter, copies);
                let result = self.instantiate(result, copies);
                self.arrow(parameter, result)
            }),
            Shape::Pair(first, second) => ensure_sufficient_stack(|| {
                let first = self.instantiate(first, copies);
                let second = self.instantiate(second, copies);
                self.pair(first, second)
            }),
            Shape::Variable(_) if self.table.is_rigid(ty) => self.fresh_unknown(),
            Shape::Variable(_) | Shape::Integer | Shape::Bool | Shape::Char => return ty,
        };
        copies.insert(ty, copy);
        copy
    }

    /// Unifies the type that a node has with the one that is expected of it.
    fn expect(&mut self, id: NodeId, found: Ty, expected: Ty) -> Result<(), Diagnostic> {
        if let Some(trace) = &mut self.trace {
            let left = trace.printer.show(&self.table, expected);
            let right = trace.printer.show(&self.table, found);
            trace.explanation.equation(&left, &right);
        }
        let unified = self.table.unify_under(found, expected, &[], |table, unknown, solution| {
            if let Some(trace) = &mut self.trace {
                let unknown = trace.printer.show(table, unknown);
                let solution = trace.printer.show(table, solution);
                trace.explanation.solution(&unknown, &solution);
            }
        });
        let reason = match unified {
            Ok(()) => return Ok(()),
            Err(Clash::Differ(left, right)) => self.describe_difference(left, right),
            Err(Clash::Infinite { .. }) => "a type cannot contain itself".into(),
            Err(Clash::Escape(_)) => unreachable!("each use instantiates the rigid variables away"),
        };
        let mut printer = Printer::new(Style::Letters);
        let found = printer.show(&self.table, found);
        let expected = printer.show(&self.table, expected);
        let message = format!("this has type {found}, but {expected} is needed");
        Err(Diagnostic::new(self.tree.span(id), message).note(reason))
    }

    fn describe_difference(&self, left: Ty, right: Ty) -> String {
        let left = self.table.head(left).expect("an unknown differs from nothing");
        let right = self.table.head(right).expect("an unknown differs from nothing");
        format!("{} is not {}", left.min(right).description(), left.max(right).description())
    }
}

#[cfg(test)]
mod tests {
    use crate::lambda::{Generalisation, Term};

    fn type_of(source: &str) -> Result<String, String> {
        match Term::parse(source, Generalisation::Restricted) {
            Ok(term) => Ok(term.source_type()),
            Err(fault) => Err(fault.notes.concat()),
        }
    }

    #[test]
    fn a_let_generalises_and_a_lambda_does_not() {
        assert_eq!(type_of(r"let id = \x. x in id id 1"), Ok("Integer".into()));
        assert_eq!(type_of(r"(\id. id id 1) (\x. x)"), Err("a type cannot contain itself".into()));
    }

    #[test]
    fn a_let_does_not_generalise_what_is_bound_outside_it() {
        assert_eq!(type_of(r"\f. let g = \x. f x in g 1"), Ok("(Integer -> a) -> a".into()));
    }
}
