//! Plotkin's translations by value and by name, and the latter with thunks.
//!
//! A parameter or a thunk is monomorphic, so a polymorphic `let` becomes neither. A syntactic value is bound by a CPS
//! `let`, and anything else by name, which a pure and terminating calculus cannot tell from by value.

use super::{Binder, Node, NodeId, Strategy, Tree};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Atom, Binding, Command, CommandId, Program, Representation, Span, Value, Var};
use rustc_hash::FxHashSet;

/// How a source variable yields its value.
#[derive(Clone, Copy)]
enum Meaning {
    Value(Atom),
    Computation(Var),
    Thunk(Var),
}

pub(super) fn convert(tree: &Tree, root: NodeId, polymorphic: &FxHashSet<Binder>, strategy: Strategy) -> Program {
    let program = Program::new();
    let halt = program.halt();
    let meanings = vec![Meaning::Computation(halt); tree.binders.len()];
    let mut converter = Converter { tree, polymorphic, strategy, meanings, program };
    let root = converter.term(root, halt);
    converter.program.set_root(root);
    converter.program
}

struct Converter<'a> {
    tree: &'a Tree,
    polymorphic: &'a FxHashSet<Binder>,
    strategy: Strategy,
    meanings: Vec<Meaning>,
    program: Program,
}

impl Converter<'_> {
    /// `[id]k`.
    fn term(&mut self, id: NodeId, k: Var) -> CommandId {
        let (node, span) = &self.tree.nodes[id];
        let command = ensure_sufficient_stack(|| match *node {
            Node::Var(binder) => match self.meanings[binder] {
                Meaning::Value(atom) => Command::Jump(k, vec![atom]),
                Meaning::Computation(var) => Command::Jump(var, vec![k.into()]),
                Meaning::Thunk(var) => Command::Force(var.into(), k),
            },
            Node::Int(ref value) => Command::Jump(k, vec![self.program.integer(value.clone()).into()]),
            Node::Lambda(binder, body) => {
                let v = self.fresh("v", *span);
                let function = self.function(v, binder, body);
                Command::Let(function, self.program.add(Command::Jump(k, vec![v.into()]), *span))
            }
            Node::Apply(function, argument) => {
                let [g, v] = ["g", "v"].map(|name| self.fresh(name, *span));
                let call = self.program.add(Command::Jump(g, vec![v.into(), k.into()]), *span);
                let call = self.pass(argument, v, call);
                let call = self.program.add(call, *span);
                self.evaluate(function, g, call)
            }
            Node::Arithmetic(primitive, left, right) => {
                let [a, b, n] = ["a", "b", "n"].map(|name| self.fresh(name, *span));
                let done = self.program.add(Command::Jump(k, vec![n.into()]), *span);
                let result = Binding::new(n, Value::Primitive(primitive, vec![a.into(), b.into()]));
                let rest = self.program.add(Command::Let(result, done), *span);
                let rest = self.evaluate(right, b, rest);
                let rest = self.program.add(rest, *span);
                self.evaluate(left, a, rest)
            }
            Node::Let(binder, bound, body) => self.bind(binder, bound, body, k),
        });
        self.program.add(command, *span)
    }

    fn bind(&mut self, binder: Binder, bound: NodeId, body: NodeId, k: Var) -> Command {
        let x = self.parameter(binder);
        let binding = match (self.strategy, &self.tree.nodes[bound].0) {
            (Strategy::Value | Strategy::Need, &Node::Lambda(parameter, inner)) => {
                self.meanings[binder] = Meaning::Value(x.into());
                self.function(x, parameter, inner)
            }
            (Strategy::Value | Strategy::Need, _) if self.polymorphic.contains(&binder) => {
                self.meanings[binder] = Meaning::Computation(x);
                self.delay(x, bound, Strategy::Name)
            }
            _ => {
                let body = self.term(body, k);
                return self.pass(bound, x, body);
            }
        };
        Command::Let(binding, self.term(body, k))
    }

    /// Makes `var` stand for a term in `rest`, as the strategy passes arguments.
    fn pass(&mut self, id: NodeId, var: Var, rest: CommandId) -> Command {
        match self.strategy {
            Strategy::Value | Strategy::TextbookValue => self.evaluate(id, var, rest),
            Strategy::Name | Strategy::Need => Command::Let(self.delay(var, id, self.strategy), rest),
        }
    }

    /// `let j(var) = rest in [id]j`.
    fn evaluate(&mut self, id: NodeId, var: Var, rest: CommandId) -> Command {
        let j = self.fresh("j", self.tree.nodes[id].1);
        Command::Let(Binding::new(j, Value::Continuation(vec![var], rest)), self.term(id, j))
    }

    /// `var(r) = [id]r`, memoised by need.
    fn delay(&mut self, var: Var, id: NodeId, strategy: Strategy) -> Binding {
        let r = self.fresh("r", self.tree.nodes[id].1);
        let body = self.term(id, r);
        let value = if strategy == Strategy::Need { Value::Thunk(r, body) } else { Value::Continuation(vec![r], body) };
        Binding::new(var, value)
    }

    /// `var(x, r) = [body]r`.
    fn function(&mut self, var: Var, binder: Binder, body: NodeId) -> Binding {
        let (x, r) = (self.parameter(binder), self.fresh("r", self.tree.nodes[body].1));
        Binding::new(var, Value::Continuation(vec![x, r], self.term(body, r)))
    }

    fn parameter(&mut self, binder: Binder) -> Var {
        let (name, span) = &self.tree.binders[binder];
        let var = self.fresh(name, *span);
        self.meanings[binder] = match self.strategy {
            Strategy::Value | Strategy::TextbookValue => Meaning::Value(var.into()),
            Strategy::Name => Meaning::Computation(var),
            Strategy::Need => Meaning::Thunk(var),
        };
        var
    }

    fn fresh(&mut self, name: &str, span: Span) -> Var {
        self.program.fresh(name, Representation::Word, span)
    }
}
