//! Plotkin's translations by value and by name, and the latter with thunks. `[M]k` is the command that passes the value
//! of the term `M` to `k`.
//!
//! A parameter or a thunk is monomorphic, so a polymorphic `let` becomes neither. If it binds a λ, it becomes a CPS
//! `let`. Anything else is bound by name, which gives the same result because the calculus is pure and terminates.

use super::Strategy;
use super::tree::{BinderId, Node, NodeId, Tree};
use super::types::{Numbering, Table, is_integer};
use crate::unify::Ty;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Binding, Command, CommandId, Primitive, Program, Representation, Span, Type, Value, Var};
use rustc_hash::FxHashSet;

/// What the IR's variable for a source variable holds.
#[derive(Clone, Copy)]
enum Meaning {
    Value(Var),
    /// A continuation that computes the value anew for each continuation that it is given.
    Computation(Var),
    Thunk(Var),
}

pub(super) fn convert(tree: &Tree, root: NodeId, polymorphic: &FxHashSet<BinderId>, strategy: Strategy) -> Program {
    let program = Program::new();
    let halt = program.halt();
    let meanings = vec![None; tree.binder_count()];
    let mut converter = Converter { tree, polymorphic, strategy, meanings, program };
    let root = converter.term(root, halt);
    converter.program.set_root(root);
    converter.program
}

/// The type that a value has in the IR.
pub(super) fn translate_type(table: &Table, ty: Ty, strategy: Strategy) -> Type {
    translate_with(table, ty, strategy, &mut Numbering::default())
}

fn translate_with(table: &Table, ty: Ty, strategy: Strategy, numbering: &mut Numbering) -> Type {
    if is_integer(table, ty) {
        return Type::Int;
    }
    let Some((parameter, result)) = table.as_function(ty) else {
        return Type::Var(numbering.number(table.root(ty)) as u32);
    };
    let parameter = ensure_sufficient_stack(|| translate_with(table, parameter, strategy, numbering));
    let result = ensure_sufficient_stack(|| translate_with(table, result, strategy, numbering));
    let not = |ty| Type::Not(vec![ty]);
    let passed = match strategy {
        Strategy::Value | Strategy::TextbookValue => parameter,
        Strategy::Name => not(not(parameter)),
        Strategy::Need => parameter.lazy(),
    };
    Type::Not(vec![passed, not(result)])
}

struct Converter<'a> {
    tree: &'a Tree,
    polymorphic: &'a FxHashSet<BinderId>,
    strategy: Strategy,
    /// The meaning of each binder that has been reached.
    meanings: Vec<Option<Meaning>>,
    program: Program,
}

impl Converter<'_> {
    /// `[id]k`.
    fn term(&mut self, id: NodeId, k: Var) -> CommandId {
        let span = self.tree.span(id);
        let command = ensure_sufficient_stack(|| match *self.tree.node(id) {
            Node::Var(binder) => self.variable(binder, k),
            Node::Int(ref value) => Command::Jump(k, vec![self.program.integer(value.clone()).into()]),
            Node::Lambda { binder, body } => self.abstraction(binder, body, k, span),
            Node::Apply { function, argument } => self.application(function, argument, k, span),
            Node::Arithmetic { operator, left, right } => self.arithmetic(operator, left, right, k, span),
            Node::Let { binder, bound, body } => self.let_binding(binder, bound, body, k),
        });
        self.program.add(command, span)
    }

    fn variable(&self, binder: BinderId, k: Var) -> Command {
        match self.meanings[binder.index()].expect("a binder is reached before its uses") {
            Meaning::Value(var) => Command::Jump(k, vec![var.into()]),
            Meaning::Computation(var) => Command::Jump(var, vec![k.into()]),
            Meaning::Thunk(var) => Command::Force(var.into(), k),
        }
    }

    /// `let v(x, r) = [body]r in k(v)`.
    fn abstraction(&mut self, binder: BinderId, body: NodeId, k: Var, span: Span) -> Command {
        let v = self.fresh("v", span);
        let function = self.function(v, binder, body);
        let give = self.program.add(Command::Jump(k, vec![v.into()]), span);
        Command::Let(function, give)
    }

    /// Evaluates the function to `g`, passes the argument as `v`, and then does `g(v, k)`.
    fn application(&mut self, function: NodeId, argument: NodeId, k: Var, span: Span) -> Command {
        let g = self.fresh("g", span);
        let v = self.fresh("v", span);
        let call = self.program.add(Command::Jump(g, vec![v.into(), k.into()]), span);
        let pass_and_call = self.pass(argument, v, call);
        let pass_and_call = self.program.add(pass_and_call, span);
        self.evaluate(function, g, pass_and_call)
    }

    /// Evaluates the operands to `a` and `b`, and then does `let n = operator(a, b) in k(n)`.
    fn arithmetic(&mut self, operator: Primitive, left: NodeId, right: NodeId, k: Var, span: Span) -> Command {
        let a = self.fresh("a", span);
        let b = self.fresh("b", span);
        let n = self.fresh("n", span);
        let give = self.program.add(Command::Jump(k, vec![n.into()]), span);
        let result = Binding::new(n, Value::Primitive(operator, vec![a.into(), b.into()]));
        let after_right = self.program.add(Command::Let(result, give), span);
        let after_left = self.evaluate(right, b, after_right);
        let after_left = self.program.add(after_left, span);
        self.evaluate(left, a, after_left)
    }

    fn let_binding(&mut self, binder: BinderId, bound: NodeId, body: NodeId, k: Var) -> Command {
        let x = self.parameter(binder);

        // By name, passing the term is already a CPS `let`. The textbook rule gives up polymorphism on purpose.
        let needs_cps_let = matches!(self.strategy, Strategy::Value | Strategy::Need);
        if needs_cps_let && let Node::Lambda { binder: parameter, body: result } = *self.tree.node(bound) {
            self.meanings[binder.index()] = Some(Meaning::Value(x));
            let function = self.function(x, parameter, result);
            return Command::Let(function, self.term(body, k));
        }
        if needs_cps_let && self.polymorphic.contains(&binder) {
            self.meanings[binder.index()] = Some(Meaning::Computation(x));
            let (r, computation) = self.suspend(bound);
            return Command::Let(Binding::new(x, Value::Continuation(vec![r], computation)), self.term(body, k));
        }

        let body = self.term(body, k);
        self.pass(bound, x, body)
    }

    /// Makes `var` stand for a term in `rest`, as the strategy passes arguments.
    fn pass(&mut self, id: NodeId, var: Var, rest: CommandId) -> Command {
        let delayed = match self.strategy {
            Strategy::Value | Strategy::TextbookValue => return self.evaluate(id, var, rest),
            Strategy::Name => {
                let (r, computation) = self.suspend(id);
                Value::Continuation(vec![r], computation)
            }
            Strategy::Need => {
                let (r, computation) = self.suspend(id);
                Value::Thunk(r, computation)
            }
        };
        Command::Let(Binding::new(var, delayed), rest)
    }

    /// `let j(var) = rest in [id]j`.
    fn evaluate(&mut self, id: NodeId, var: Var, rest: CommandId) -> Command {
        let j = self.fresh("j", self.tree.span(id));
        let continuation = Binding::new(j, Value::Continuation(vec![var], rest));
        Command::Let(continuation, self.term(id, j))
    }

    /// A new variable `r`, and `[id]r`.
    fn suspend(&mut self, id: NodeId) -> (Var, CommandId) {
        let r = self.fresh("r", self.tree.span(id));
        (r, self.term(id, r))
    }

    /// `var(x, r) = [body]r`.
    fn function(&mut self, var: Var, binder: BinderId, body: NodeId) -> Binding {
        let x = self.parameter(binder);
        let (r, body) = self.suspend(body);
        Binding::new(var, Value::Continuation(vec![x, r], body))
    }

    /// The variable for a binder, which holds what the strategy passes.
    fn parameter(&mut self, id: BinderId) -> Var {
        let binder = self.tree.binder(id);
        let var = self.fresh(&binder.name, binder.span);
        self.meanings[id.index()] = Some(match self.strategy {
            Strategy::Value | Strategy::TextbookValue => Meaning::Value(var),
            Strategy::Name => Meaning::Computation(var),
            Strategy::Need => Meaning::Thunk(var),
        });
        var
    }

    fn fresh(&mut self, name: &str, span: Span) -> Var {
        self.program.fresh(name, Representation::Word, span)
    }
}
