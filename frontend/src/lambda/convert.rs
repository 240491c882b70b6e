//! Plotkin's translations by value and by name, and the latter with thunks. `[M]k` is the command that passes the value
//! of the term `M` to `k`.
//!
//! Each also comes in one pass (Danvy and Filinski, "Representing Control"). A term is translated up to its last
//! [`Step`]. Plotkin's style gives every subterm a continuation for that step. The one-pass style does so only if the
//! step needs one, and otherwise goes on with the value. The open block of the [`Builder`] stands for the paper's
//! static continuation.

use super::builder::{Builder, Frame};
use super::data::Declarations;
use super::infer::Typing;
use super::tree::{BinderId, Builtin, Node, NodeId, Tree};
use super::{Strategy, Style};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{
    Arm, Atom, Binding, Command, CommandId, Diagnostic, Operand, Pattern, Primitive, Program, Representation, Span,
    Value, Var,
};

/// How the IR holds a source variable, an argument or a component of a pair.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Value(Atom),
    /// A continuation that computes the value anew for each continuation that it is given.
    Computation(Var),
    Thunk(Var),
}

/// What is left of a term once its operands have been dealt with. All but a value need a continuation.
#[derive(Clone, Copy)]
enum Step {
    /// Give this value, run this computation or force this thunk.
    Use(Meaning),
    Call {
        function: Var,
        argument: Atom,
    },
    /// Call a function with the current continuation.
    Capture {
        function: Var,
    },
    /// Make a `Bool` from the raw result of a comparison.
    Decide {
        flag: Var,
    },
    Branch {
        test: Test,
        consequent: NodeId,
        alternative: NodeId,
    },
}

impl Step {
    fn value(atom: impl Into<Atom>) -> Self {
        Step::Use(Meaning::Value(atom.into()))
    }
}

/// What an `if` branches on.
#[derive(Clone, Copy)]
enum Test {
    Bool(Atom),
    /// The raw result of a comparison.
    Flag(Var),
}

/// The name and the place for a variable that may have to be made.
#[derive(Clone, Copy)]
pub(super) struct Name<'a> {
    pub(super) text: &'a str,
    pub(super) span: Span,
}

pub(super) struct Converter<'a> {
    pub(super) tree: &'a Tree,
    pub(super) typing: &'a Typing,
    pub(super) declarations: Declarations,
    pub(super) builder: Builder,
    strategy: Strategy,
    style: Style,
    /// The meaning of each binder that has been reached.
    meanings: Vec<Option<Meaning>>,
}

/// The rules for terms.
impl<'a> Converter<'a> {
    pub(super) fn new(
        tree: &'a Tree,
        typing: &'a Typing,
        strategy: Strategy,
        style: Style,
    ) -> Result<Self, Diagnostic> {
        if strategy == Strategy::Need
            && let Some(span) = tree.features().callcc
        {
            return Err(Diagnostic::new(span, "`callcc` has no translation by need").note(
                "a thunk keeps one value, but a continuation could leave it with none, or return to it with another",
            ));
        }
        let mut program = Program::new();
        let declarations = Declarations::new(&mut program, tree.features(), strategy);
        let meanings = vec![None; tree.binder_count()];
        Ok(Self { tree, typing, declarations, builder: Builder::new(program), strategy, style, meanings })
    }

    /// The program `[root]k`.
    pub(super) fn pass_to_halt(mut self, root: NodeId) -> Program {
        let root = self.term(root, self.builder.program.halt());
        self.builder.finish(root)
    }

    /// `[id]k`.
    fn term(&mut self, id: NodeId, k: Var) -> CommandId {
        let block = self.builder.open();
        let step = self.last_step(id, None);
        let last = self.take_step(step, k, self.tree.span(self.body_of_lets(id)));
        self.builder.close(block, last)
    }

    /// The part of a term that gives its value, which is inside any `let`s.
    fn body_of_lets(&self, mut id: NodeId) -> NodeId {
        while let Node::Let { body, .. } = *self.tree.node(id) {
            id = body;
        }
        id
    }

    /// Adds all of a term but its last step to the open block. If the term makes a value, that is called `name`.
    fn last_step(&mut self, id: NodeId, name: Option<Name<'a>>) -> Step {
        let span = self.tree.span(id);
        let named = |text| name.unwrap_or(Name { text, span });
        ensure_sufficient_stack(|| match *self.tree.node(id) {
            Node::Var(binder) => Step::Use(self.meaning(binder)),
            Node::Int(ref value) => Step::value(self.builder.program.integer(value.clone())),
            Node::Bool(truth) => Step::value(Operand::Constructor(self.declarations.boolean(truth))),
            Node::Char(code) => {
                let character = Value::Construct(self.declarations.character(), vec![Operand::I64(code.into()).into()]);
                Step::value(self.bind(named("c"), character, span))
            }
            Node::Builtin(builtin) => {
                let function = self.builtin_function(builtin, span);
                Step::value(self.bind(named("v"), function, span))
            }
            Node::Pair { first, second } => {
                let fields = vec![self.argument(first, "a", span), self.argument(second, "b", span)];
                let pair = Value::Construct(self.declarations.pair(), fields);
                Step::value(self.bind(named("p"), pair, span))
            }
            Node::Lambda { binder, body } => {
                let function = self.function(binder, body);
                Step::value(self.bind(named("v"), function, span))
            }
            Node::Apply { function, argument } => self.application(function, argument, span),
            Node::Arithmetic { operator, left, right } => {
                let result = self.primitive(operator, left, right, span);
                Step::value(self.bind(named("n"), result, span))
            }
            Node::Compare { operator, left, right } => {
                let result = self.primitive(operator, left, right, span);
                let flag = self.builder.program.fresh("flag", Representation::I64, span);
                self.builder.bind(flag, result, span);
                Step::Decide { flag }
            }
            Node::If { condition, consequent, alternative } => {
                Step::Branch { test: self.test(condition, span), consequent, alternative }
            }
            Node::Let { binder, bound, body } => {
                self.meanings[binder.index()] = Some(self.definition(binder, bound, span));
                self.last_step(body, name)
            }
            Node::Fix { binder, body } => Step::Use(self.fixed_point(binder, body, span)),
        })
    }

    /// The command that takes a step, and passes the value to `k`.
    fn take_step(&mut self, step: Step, k: Var, span: Span) -> CommandId {
        let command = match step {
            Step::Use(Meaning::Value(atom)) => Command::Jump(k, vec![atom]),
            Step::Use(Meaning::Computation(var)) => Command::Jump(var, vec![k.into()]),
            Step::Use(Meaning::Thunk(var)) => Command::Force(var.into(), k),
            Step::Call { function, argument } => Command::Jump(function, vec![argument, k.into()]),
            Step::Capture { function } => return self.capture(function, k, span),
            Step::Decide { flag } => {
                let yes =
                    self.builder.jump(k, vec![Operand::Constructor(self.declarations.boolean(true)).into()], span);
                let no =
                    self.builder.jump(k, vec![Operand::Constructor(self.declarations.boolean(false)).into()], span);
                self.branch(Test::Flag(flag), yes, no)
            }
            Step::Branch { test, consequent, alternative } => {
                let yes = ensure_sufficient_stack(|| self.term(consequent, k));
                let no = ensure_sufficient_stack(|| self.term(alternative, k));
                self.branch(test, yes, no)
            }
        };
        self.builder.program.add(command, span)
    }

    /// `(x, r) = [body]r`.
    fn function(&mut self, binder: BinderId, body: NodeId) -> Value {
        let x = self.fresh(self.name_of(binder));
        self.meanings[binder.index()] = Some(self.received(x));
        let (r, body) = self.suspend(body);
        Value::Continuation(vec![x, r], body)
    }

    fn application(&mut self, function: NodeId, argument: NodeId, span: Span) -> Step {
        if let Node::Builtin(builtin) = *self.tree.node(function) {
            let operand = self.evaluate(argument, Name { text: "v", span });
            return self.apply_builtin(builtin, operand, span);
        }
        let function = self.evaluate(function, Name { text: "g", span });
        let argument = self.argument(argument, "v", span);
        Step::Call { function: callee(function), argument }
    }

    /// Evaluates the operands to `a` and `b`, and gives `operator(a, b)`.
    fn primitive(&mut self, operator: Primitive, left: NodeId, right: NodeId, span: Span) -> Value {
        let a = self.evaluate(left, Name { text: "a", span });
        let b = self.evaluate(right, Name { text: "b", span });
        Value::Primitive(operator, vec![a, b])
    }

    /// Evaluates the condition of an `if`. In one pass, a comparison need not make a `Bool` first.
    fn test(&mut self, condition: NodeId, span: Span) -> Test {
        let name = Name { text: "c", span };
        if self.style == Style::Plotkin {
            return Test::Bool(self.evaluate(condition, name));
        }
        match self.last_step(condition, None) {
            Step::Decide { flag } => Test::Flag(flag),
            step => Test::Bool(self.result_of(step, name, self.tree.span(condition))),
        }
    }

    fn branch(&self, test: Test, yes: CommandId, no: CommandId) -> Command {
        match test {
            Test::Bool(atom) => self.case_of_boolean(atom, yes, no),
            Test::Flag(flag) => {
                Command::Case(flag.into(), vec![Arm::new(Pattern::I64(1), yes), Arm::new(Pattern::Default, no)])
            }
        }
    }

    pub(super) fn case_of_boolean(&self, boolean: Atom, yes: CommandId, no: CommandId) -> Command {
        let pattern = |truth| Pattern::Constructor(self.declarations.boolean(truth), Vec::new());
        Command::Case(boolean, vec![Arm::new(pattern(true), yes), Arm::new(pattern(false), no)])
    }
}

/// The rules for `let`.
impl Converter<'_> {
    /// Binds the term of a `let`, and gives the meaning of its variable.
    fn definition(&mut self, binder: BinderId, bound: NodeId, span: Span) -> Meaning {
        let name = self.name_of(binder);
        let node = self.tree.node(bound);

        // A function becomes a CPS `let`, which generalises. The textbook rule gives up polymorphism on purpose, and
        // Plotkin's rule by name suspends even a λ.
        let binds_functions = match self.strategy {
            Strategy::Value | Strategy::Need => true,
            Strategy::Name => self.style == Style::OnePass || matches!(node, Node::Fix { .. }),
            Strategy::TextbookValue => false,
        };
        if binds_functions && let Node::Lambda { binder: parameter, body } = *node {
            let function = self.function(parameter, body);
            return Meaning::Value(self.bind(name, function, span).into());
        }
        if binds_functions
            && self.tree.is_function(bound)
            && let Node::Fix { binder: inner, body } = *node
        {
            return self.fixed_point(inner, body, span);
        }
        if self.style == Style::OnePass
            && let Node::Var(other) = *node
        {
            return self.meaning(other);
        }

        // By name, passing the term is already a CPS `let`.
        if matches!(self.strategy, Strategy::Value | Strategy::Need) && self.typing.polymorphic.contains(&binder) {
            return self.polymorphic_definition(binder, bound, span);
        }
        self.pass(bound, name, span)
    }

    /// A parameter or a plain thunk is monomorphic, so a polymorphic `let` must become something else.
    fn polymorphic_definition(&mut self, binder: BinderId, bound: NodeId, span: Span) -> Meaning {
        let name = self.name_of(binder);
        let features = self.tree.features();

        // If evaluation can neither loop nor jump, then doing it at each use gives the same result.
        if self.tree.is_value(bound) || (!features.has_recursion && features.callcc.is_none()) {
            let (r, computation) = self.suspend(bound);
            return Meaning::Computation(self.bind(name, Value::Continuation(vec![r], computation), span));
        }

        // Only an unrestricted `let` gets here with `callcc`. Its meaning is kept, and so its polymorphism cannot be.
        if features.callcc.is_some() {
            return self.pass(bound, name, span);
        }

        // Without `callcc` the program is pure, so a thunk may generalise. By value it is forced at once, so that the
        // `let` loops if its term does.
        let (r, computation) = self.suspend(bound);
        let thunk = self.bind(name, Value::Thunk(r, computation), span);
        self.builder.program.set_poly(thunk, true);
        if self.strategy == Strategy::Value {
            self.demand(Meaning::Thunk(thunk), Name { text: "_", span });
        }
        Meaning::Thunk(thunk)
    }

    /// `let rec f = [body] in □`. If the body is no λ, each use of `f` evaluates it again, except by need.
    fn fixed_point(&mut self, binder: BinderId, body: NodeId, span: Span) -> Meaning {
        let f = self.fresh(self.name_of(binder));
        let value = if let Node::Lambda { binder: parameter, body: result } = *self.tree.node(body) {
            self.meanings[binder.index()] = Some(Meaning::Value(f.into()));
            self.function(parameter, result)
        } else if self.strategy == Strategy::Need {
            self.meanings[binder.index()] = Some(Meaning::Thunk(f));
            let (r, computation) = self.suspend(body);
            Value::Thunk(r, computation)
        } else {
            self.meanings[binder.index()] = Some(Meaning::Computation(f));
            let (r, computation) = self.suspend(body);
            Value::Continuation(vec![r], computation)
        };
        self.builder.push(Frame::LetRec(Binding::new(f, value)), span);
        self.meaning(binder)
    }
}

/// The predefined functions.
impl Converter<'_> {
    /// `(x, r) = [builtin x]r`.
    fn builtin_function(&mut self, builtin: Builtin, span: Span) -> Value {
        let x = self.builder.fresh("x", span);
        let r = self.builder.fresh("r", span);
        let block = self.builder.open();
        let operand = self.demand(self.received(x), Name { text: "v", span });
        let step = self.apply_builtin(builtin, operand, span);
        let last = self.take_step(step, r, span);
        Value::Continuation(vec![x, r], self.builder.close(block, last))
    }

    /// Each of them needs the value of its operand.
    fn apply_builtin(&mut self, builtin: Builtin, operand: Atom, span: Span) -> Step {
        match builtin {
            Builtin::Fst => Step::Use(self.components(operand, span).0),
            Builtin::Snd => Step::Use(self.components(operand, span).1),
            Builtin::CallCc => Step::Capture { function: callee(operand) },
        }
    }

    /// `case pair of { Pair(first, second) -> □ }`.
    pub(super) fn components(&mut self, pair: Atom, span: Span) -> (Meaning, Meaning) {
        let first = self.builder.fresh("first", span);
        let second = self.builder.fresh("second", span);
        let pattern = Pattern::Constructor(self.declarations.pair(), vec![first, second]);
        self.builder.push(Frame::Case { scrutinee: pair, pattern }, span);
        (self.received(first), self.received(second))
    }

    /// `let escape(x, _) = [x]k in function(escape, k)`.
    fn capture(&mut self, function: Var, k: Var, span: Span) -> CommandId {
        debug_assert!(self.strategy != Strategy::Need, "`callcc` is refused by need");
        let block = self.builder.open();
        let x = self.builder.fresh("x", span);
        let dropped = self.builder.fresh("_", span);
        let resume = self.take_step(Step::Use(self.received(x)), k, span);
        let mut argument =
            self.bind(Name { text: "escape", span }, Value::Continuation(vec![x, dropped], resume), span);
        if self.strategy == Strategy::Name {
            let r = self.builder.fresh("r", span);
            let give = self.builder.jump(r, vec![argument.into()], span);
            argument = self.bind(Name { text: "v", span }, Value::Continuation(vec![r], give), span);
        }
        let call = self.builder.jump(function, vec![argument.into(), k.into()], span);
        self.builder.close(block, call)
    }
}

/// Evaluating and passing subterms, which is where the strategies and the styles differ.
impl<'a> Converter<'a> {
    /// Evaluates a term in the open block, and gives its value. Plotkin's rule is `let j(name) = □ in [id]j`.
    pub(super) fn evaluate(&mut self, id: NodeId, name: Name<'a>) -> Atom {
        let span = self.tree.span(id);
        if self.style == Style::OnePass {
            let step = self.last_step(id, Some(name));
            return self.result_of(step, name, span);
        }
        let j = self.builder.fresh("j", span);
        let command = self.term(id, j);
        self.return_point(j, name, command)
    }

    /// The value that a meaning stands for.
    pub(super) fn demand(&mut self, meaning: Meaning, name: Name<'a>) -> Atom {
        self.result_of(Step::Use(meaning), name, name.span)
    }

    /// Takes a step in the open block, and gives its value.
    fn result_of(&mut self, step: Step, name: Name<'a>, span: Span) -> Atom {
        if let Step::Use(Meaning::Value(atom)) = step {
            return atom;
        }
        let j = self.builder.fresh("j", span);
        let command = self.take_step(step, j, span);
        self.return_point(j, name, command)
    }

    /// Adds `let j(name) = □ in command`, and gives the parameter.
    fn return_point(&mut self, j: Var, name: Name<'a>, command: CommandId) -> Atom {
        let result = self.fresh(name);
        self.builder.push(Frame::Return { continuation: j, parameters: vec![result], command }, name.span);
        result.into()
    }

    /// Passes a term to a function or a pair, and gives what that receives.
    fn argument(&mut self, id: NodeId, name: &'a str, span: Span) -> Atom {
        match self.pass(id, Name { text: name, span }, span) {
            Meaning::Value(atom) if self.strategy == Strategy::Need => Atom::ready(atom),
            Meaning::Value(atom) => atom,
            Meaning::Computation(var) | Meaning::Thunk(var) => var.into(),
        }
    }

    /// Evaluates a term or suspends it, as the strategy does with arguments.
    fn pass(&mut self, id: NodeId, name: Name<'a>, span: Span) -> Meaning {
        if matches!(self.strategy, Strategy::Value | Strategy::TextbookValue) {
            return Meaning::Value(self.evaluate(id, name));
        }
        if self.style == Style::OnePass
            && let Some(meaning) = self.pass_unsuspended(id, name)
        {
            return meaning;
        }
        let (r, computation) = self.suspend(id);
        let suspension = if self.strategy == Strategy::Need {
            Value::Thunk(r, computation)
        } else {
            Value::Continuation(vec![r], computation)
        };
        let var = self.bind(name, suspension, span);
        self.received(var)
    }

    /// A variable that is suspended already need not be suspended again. By need, neither need a value.
    fn pass_unsuspended(&mut self, id: NodeId, name: Name<'a>) -> Option<Meaning> {
        let is_by_need = self.strategy == Strategy::Need;
        match *self.tree.node(id) {
            Node::Var(binder) => {
                let meaning = self.meaning(binder);
                let can_be_passed = match meaning {
                    Meaning::Value(_) | Meaning::Thunk(_) => is_by_need,
                    Meaning::Computation(_) => !is_by_need,
                };
                can_be_passed.then_some(meaning)
            }
            Node::Int(_)
            | Node::Bool(_)
            | Node::Char(_)
            | Node::Builtin(_)
            | Node::Pair { .. }
            | Node::Lambda { .. }
                if is_by_need =>
            {
                Some(Meaning::Value(self.evaluate(id, name)))
            }
            _ => None,
        }
    }

    /// A new variable `r`, and `[id]r`.
    fn suspend(&mut self, id: NodeId) -> (Var, CommandId) {
        let r = self.builder.fresh("r", self.tree.span(id));
        (r, self.term(id, r))
    }

    /// The meaning of a variable that holds what the strategy passes.
    fn received(&self, var: Var) -> Meaning {
        match self.strategy {
            Strategy::Value | Strategy::TextbookValue => Meaning::Value(var.into()),
            Strategy::Name => Meaning::Computation(var),
            Strategy::Need => Meaning::Thunk(var),
        }
    }

    fn meaning(&self, binder: BinderId) -> Meaning {
        self.meanings[binder.index()].expect("a binder is reached before its uses")
    }

    fn name_of(&self, binder: BinderId) -> Name<'a> {
        let binder = self.tree.binder(binder);
        Name { text: &binder.name, span: binder.span }
    }

    fn fresh(&mut self, name: Name) -> Var {
        self.builder.fresh(name.text, name.span)
    }

    /// Adds `let name = value in □`.
    fn bind(&mut self, name: Name, value: Value, span: Span) -> Var {
        let var = self.fresh(name);
        self.builder.bind(var, value, span);
        var
    }
}

fn callee(function: Atom) -> Var {
    function.var().expect("no literal has the type of a function")
}
