//! Builds the IR from the top down. Nothing here knows Haskell.
//!
//! A *hole* is a command that has its place in the program and no contents yet. One hole is current, and the next
//! command goes there. A command that control goes on from, such as a `let`, makes a new hole current. After any other,
//! such as a jump, nothing can be emitted until the builder moves to another hole.

use kontra_cps::support::unknown_variant;
use kontra_cps::{
    Arm, Atom, Binding, CType, Command, CommandId, ConstructorId, ForeignId, Operand, Pattern, Primitive, Program,
    Representation, Span, Value, Var,
};

/// Where a value goes.
///
/// A method that takes one gives back an atom, which is the value for `Here` and must not be used for `To`.
#[derive(Clone, Copy)]
pub(super) enum Next {
    /// To this continuation, which ends the code being built.
    To(Var),
    /// To the code that will be put in the current hole.
    Here,
}

/// Whether a thunk is bound by `lazy` or by `poly lazy`. The thunks inside a polymorphic value must be polymorphic too.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ThunkKind {
    Monomorphic,
    Polymorphic,
}

/// Code that is being built inside other code, with what the builder goes back to afterwards.
#[must_use]
pub(super) struct Nested {
    start: CommandId,
    outer_hole: CommandId,
    outer_thunk_kind: ThunkKind,
}

/// A continuation whose body is still a hole.
#[must_use]
pub(super) struct JoinPoint {
    pub(super) continuation: Var,
    parameter: Var,
    body: CommandId,
}

pub(super) struct Builder {
    program: Program,
    hole: CommandId,
    /// The place in the source that new variables and commands get.
    span: Span,
    /// The kind that new thunks get.
    thunk_kind: ThunkKind,
}

/// The state.
impl Builder {
    pub(super) fn new() -> Self {
        let program = Program::new();
        Self { hole: program.root(), program, span: Span::default(), thunk_kind: ThunkKind::Monomorphic }
    }

    pub(super) fn finish(self) -> Program {
        // The command that `halt` emits looks like a hole.
        debug_assert_eq!(
            self.program.commands().into_iter().filter(|&id| self.is_hole(id)).count(),
            1,
            "every hole is filled"
        );
        self.program
    }

    pub(super) fn program(&self) -> &Program {
        &self.program
    }

    /// The program, for adding declarations, literals and annotations on variables. Commands go through other methods.
    pub(super) fn program_mut(&mut self) -> &mut Program {
        &mut self.program
    }

    /// The place that new variables and commands get.
    pub(super) fn span(&self) -> Span {
        self.span
    }

    /// Sets the place of what is built from now on, and gives the earlier one.
    pub(super) fn replace_span(&mut self, span: Span) -> Span {
        std::mem::replace(&mut self.span, span)
    }

    /// Gives what is built from now on the place of a variable.
    pub(super) fn take_span_from(&mut self, var: Var) {
        self.span = self.program.var_span(var);
    }

    /// Sets the kind of the thunks that are made from now on, outside nested code, and gives the earlier one.
    pub(super) fn replace_thunk_kind(&mut self, kind: ThunkKind) -> ThunkKind {
        std::mem::replace(&mut self.thunk_kind, kind)
    }
}

/// Variables.
impl Builder {
    /// A new variable for a uniform word.
    pub(super) fn fresh(&mut self, name: &str) -> Var {
        self.fresh_as(name, Representation::Word)
    }

    pub(super) fn fresh_as(&mut self, name: &str, representation: Representation) -> Var {
        self.program.fresh(name, representation, self.span)
    }

    pub(super) fn fresh_token(&mut self) -> Var {
        self.fresh_as("w", Representation::World)
    }

    pub(super) fn fresh_thunk(&mut self, name: &str) -> Var {
        let var = self.fresh(name);
        self.program.set_poly(var, self.thunk_kind == ThunkKind::Polymorphic);
        var
    }

    /// A new variable for a constructor's field. Without a name, it is called after its representation.
    pub(super) fn fresh_field(&mut self, constructor: ConstructorId, position: usize, name: Option<&str>) -> Var {
        let representation = self.program[constructor].fields[position].ty.representation();
        self.fresh_as(name.unwrap_or(default_name(representation, "x")), representation)
    }
}

/// What a variable is called if the source does not name it. `word` is the name for a uniform word.
#[warn(clippy::wildcard_enum_match_arm)]
fn default_name(representation: Representation, word: &'static str) -> &'static str {
    match representation {
        Representation::Word => word,
        Representation::I64 | Representation::F64 => "n",
        Representation::World => "w",
        Representation::Proof => "p",
        _ => unknown_variant(representation),
    }
}

/// Holes. Each holds `k()` until it is filled.
impl Builder {
    pub(super) fn hole(&self) -> CommandId {
        self.hole
    }

    pub(super) fn new_hole(&mut self) -> CommandId {
        self.add(Command::Jump(self.program.halt(), Vec::new()))
    }

    fn is_hole(&self, id: CommandId) -> bool {
        matches!(self.program[id], Command::Jump(target, _) if target == self.program.halt())
    }

    pub(super) fn move_to(&mut self, hole: CommandId) {
        debug_assert!(self.is_hole(hole), "the builder moves only to a hole");
        self.hole = hole;
    }

    pub(super) fn fill(&mut self, hole: CommandId, command: Command) {
        debug_assert!(self.is_hole(hole), "a hole is filled once");
        self.program[hole] = command;
        self.program.set_span(hole, self.span);
    }

    /// Takes out a command with all that is inside it, and leaves a hole.
    pub(super) fn take(&mut self, id: CommandId) -> Command {
        self.program.take(id)
    }

    /// Adds a command that is in no hole. It is part of the program once another refers to it.
    pub(super) fn add(&mut self, command: Command) -> CommandId {
        self.program.add(command, self.span)
    }

    /// Binds a label in front of code that is already built, and that jumps to it.
    pub(super) fn bind_label_before(&mut self, start: CommandId, label: Var, parameters: Vec<Var>, body: CommandId) {
        // The command moves, so anyone who held it as a hole would lose it.
        debug_assert!(!self.is_hole(start), "the code is built");
        self.program.bind_before(start, Binding::new(label, Value::Continuation(parameters, body)));
    }

    /// Starts on code that goes inside a command which is not emitted yet: a body, or an arm.
    pub(super) fn begin_nested(&mut self) -> Nested {
        let start = self.new_hole();
        let outer_hole = std::mem::replace(&mut self.hole, start);
        // The outer value is generalised with all the code inside it, so the thunks there need not be.
        let outer_thunk_kind = self.replace_thunk_kind(ThunkKind::Monomorphic);
        Nested { start, outer_hole, outer_thunk_kind }
    }

    /// Goes back to the outer hole, and gives the first command of the nested code.
    pub(super) fn end_nested(&mut self, nested: Nested) -> CommandId {
        self.hole = nested.outer_hole;
        self.thunk_kind = nested.outer_thunk_kind;
        nested.start
    }

    /// Binds a continuation of one parameter, for the code that comes next to jump to.
    pub(super) fn begin_join(&mut self, parameter_name: &str, representation: Representation) -> JoinPoint {
        let continuation = self.fresh("j");
        let parameter = self.fresh_as(parameter_name, representation);
        let body = self.new_hole();
        self.bind(continuation, Value::Continuation(vec![parameter], body));
        JoinPoint { continuation, parameter, body }
    }

    /// Goes on in the body of a join point, and gives the value that arrives there.
    pub(super) fn end_join(&mut self, join: JoinPoint) -> Atom {
        self.move_to(join.body);
        join.parameter.into()
    }
}

/// Commands.
impl Builder {
    pub(super) fn emit(&mut self, command: Command) {
        self.fill(self.hole, command);
    }

    pub(super) fn jump(&mut self, target: Var, arguments: Vec<Atom>) {
        self.emit(Command::Jump(target, arguments));
    }

    /// Emits the jump that ends the program. It must be emitted exactly once, which `finish` checks.
    pub(super) fn halt(&mut self) {
        self.jump(self.program.halt(), Vec::new());
    }

    pub(super) fn bind(&mut self, var: Var, value: Value) -> Atom {
        let rest = self.new_hole();
        self.emit(Command::Let(Binding::new(var, value), rest));
        self.move_to(rest);
        var.into()
    }

    pub(super) fn construct(&mut self, constructor: ConstructorId, fields: Vec<Atom>) -> Atom {
        self.construct_named("c", constructor, fields)
    }

    pub(super) fn construct_named(&mut self, name: &str, constructor: ConstructorId, fields: Vec<Atom>) -> Atom {
        debug_assert_eq!(fields.len(), self.program[constructor].fields.len(), "a constructor is saturated");
        if fields.is_empty() {
            return Operand::Constructor(constructor).into();
        }
        let var = self.fresh(name);
        self.bind(var, Value::Construct(constructor, fields))
    }

    /// The fields of a value whose type has one constructor.
    pub(super) fn open(&mut self, value: Atom, constructor: ConstructorId) -> Vec<Var> {
        debug_assert_eq!(self.program.siblings(constructor).len(), 1, "one arm covers the type");
        let mut fields = Vec::new();
        for position in 0..self.program[constructor].fields.len() {
            fields.push(self.fresh_field(constructor, position, None));
        }
        let rest = self.new_hole();
        let arm = Arm::new(Pattern::Constructor(constructor, fields.clone()), rest);
        self.emit(Command::Case(value, vec![arm]));
        self.move_to(rest);
        fields
    }

    /// The contents of a value whose type has one constructor, with one field.
    pub(super) fn open_wrapper(&mut self, value: Atom, constructor: ConstructorId) -> Atom {
        let fields = self.open(value, constructor);
        debug_assert_eq!(fields.len(), 1, "a wrapper has one field");
        fields[0].into()
    }

    pub(super) fn primitive(&mut self, primitive: Primitive, arguments: Vec<Atom>) -> Atom {
        let representation = primitive.result().representation();
        let var = self.fresh_as(default_name(representation, "n"), representation);
        self.bind(var, Value::Primitive(primitive, arguments))
    }

    /// Calls a C function. It is declared once for each signature at which it is called.
    pub(super) fn call_c(&mut self, symbol: &str, parameters: Vec<CType>, result: CType, arguments: Vec<Atom>) -> Atom {
        debug_assert_eq!(arguments.len(), parameters.len(), "a call to C is saturated");
        let id = match self.find_foreign(symbol, &parameters, result) {
            Some(id) => id,
            None => self.program.declare_foreign(symbol, parameters, result),
        };
        let var = self.fresh_as("n", result.ir_type().representation());
        self.bind(var, Value::Foreign(id, arguments))
    }

    fn find_foreign(&self, symbol: &str, parameters: &[CType], result: CType) -> Option<ForeignId> {
        for (id, foreign) in self.program.foreigns() {
            if foreign.symbol == symbol && foreign.parameters == parameters && foreign.result == result {
                return Some(id);
            }
        }
        None
    }
}

/// Commands whose value goes to a [`Next`].
impl Builder {
    /// Passes on a value that is at hand.
    pub(super) fn give(&mut self, value: Atom, next: Next) -> Atom {
        if let Next::To(continuation) = next {
            self.jump(continuation, vec![value]);
        }
        value
    }

    /// Emits a command that passes its value to a continuation. For `Here`, that is a new join point.
    pub(super) fn transfer(&mut self, next: Next, command: impl FnOnce(Var) -> Command) -> Atom {
        match next {
            Next::To(continuation) => {
                self.emit(command(continuation));
                continuation.into()
            }
            Next::Here => {
                let join = self.begin_join("v", Representation::Word);
                self.emit(command(join.continuation));
                self.end_join(join)
            }
        }
    }

    pub(super) fn force(&mut self, thunk: Atom, next: Next) -> Atom {
        if thunk.ready {
            return self.give(thunk.operand.into(), next);
        }
        self.transfer(next, |continuation| Command::Force(thunk, continuation))
    }

    /// Calls a function, which takes its return continuation after these arguments.
    pub(super) fn call(&mut self, function: Atom, mut arguments: Vec<Atom>, next: Next) -> Atom {
        let function = function.var().expect("a function is no literal");
        self.transfer(next, |continuation| {
            arguments.reserve_exact(1);
            arguments.push(continuation.into());
            Command::Jump(function, arguments)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use kontra_cps::{Notation, parse, print};

    fn assert_builds(mut builder: Builder, expected: &str) {
        builder.halt();
        assert_eq!(print(&builder.finish(), Notation::Let), print(&parse(expected).unwrap(), Notation::Let));
    }

    #[test]
    fn a_value_that_is_wanted_here_arrives_at_a_join_point() {
        let mut builder = Builder::new();
        let thunk = builder.fresh("t");
        let function = builder.force(thunk.into(), Next::Here);
        builder.call(function, vec![Operand::Int(1).into()], Next::Here);
        assert_builds(builder, "let j(v) = let j(v) = k() in v(1, j) in force t(j)");
    }

    #[test]
    fn forcing_what_is_ready_emits_nothing() {
        let mut builder = Builder::new();
        assert_eq!(builder.force(Atom::ready(Operand::Int(1)), Next::Here), Operand::Int(1).into());
        assert_builds(builder, "k()");
    }

    #[test]
    fn thunks_in_nested_code_are_not_polymorphic() {
        let mut builder = Builder::new();
        builder.replace_thunk_kind(ThunkKind::Polymorphic);
        let nested = builder.begin_nested();
        let inner = builder.fresh_thunk("inner");
        builder.end_nested(nested);
        let outer = builder.fresh_thunk("outer");
        assert!(!builder.program().is_poly(inner));
        assert!(builder.program().is_poly(outer));
        assert_eq!(builder.hole(), builder.program().root());
    }

    #[test]
    fn a_c_function_is_declared_once_for_each_signature() {
        let mut builder = Builder::new();
        for result in [CType::I32, CType::I64, CType::I32] {
            builder.call_c("rand", Vec::new(), result, Vec::new());
        }
        assert_eq!(builder.program().foreigns().count(), 2);
    }
}
