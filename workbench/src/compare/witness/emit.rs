//! Writes IR from the top down.

use super::transcript::Narration;
use kontra_cps::{Atom, Binding, Command, CommandId, ForeignId, Primitive, Program, Representation, Span, Value, Var};

pub(super) struct Emitter {
    pub(super) program: Program,
    /// Where the next command goes.
    pub(super) hole: CommandId,
    pub(super) token: Var,
    pub(super) narration: Narration,
}

/// A continuation or a thunk whose body is still to be written.
pub(super) struct Definition {
    pub(super) var: Var,
    pub(super) parameters: Vec<Var>,
    pub(super) body: CommandId,
}

impl Emitter {
    /// Gives the program a new root, which starts by making a token.
    pub(super) fn new(mut program: Program, narration: Narration) -> Self {
        let token = program.fresh("w", Representation::World, Span::default());
        let hole = program.add(Command::unreachable(), Span::default());
        program.set_root(hole);
        let mut emitter = Self { program, hole, token, narration };
        emitter.bind(token, Value::Primitive(Primitive::World, Vec::new()));
        emitter
    }

    /// A command that stops the program, unless it is filled.
    pub(super) fn new_hole(&mut self) -> CommandId {
        self.program.add(Command::unreachable(), Span::default())
    }

    pub(super) fn variable(&mut self, representation: Representation) -> Var {
        self.program.fresh("x", representation, Span::default())
    }

    /// Fills the hole with a command that has no `in`.
    pub(super) fn end(&mut self, command: Command) {
        self.program[self.hole] = command;
    }

    /// Writes into another hole, and comes back.
    pub(super) fn inside(&mut self, hole: CommandId, write: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.hole, hole);
        write(self);
        self.hole = outer;
    }

    fn bind(&mut self, var: Var, value: Value) {
        let rest = self.new_hole();
        self.end(Command::Let(Binding::new(var, value), rest));
        self.hole = rest;
    }

    pub(super) fn value(&mut self, representation: Representation, value: Value) -> Var {
        let var = self.variable(representation);
        self.bind(var, value);
        var
    }

    /// Calls a primitive. The token is supplied here.
    pub(super) fn primitive(&mut self, primitive: Primitive, operands: &[Atom]) -> Var {
        let takes_token = primitive.parameters().len() > operands.len();
        let mut all: Vec<Atom> = if takes_token { vec![self.token.into()] } else { Vec::new() };
        all.extend(operands);
        self.value(primitive.result().representation(), Value::Primitive(primitive, all))
    }

    pub(super) fn continuation(&mut self, parameters: &[Representation]) -> Definition {
        let parameters: Vec<Var> = parameters.iter().map(|&representation| self.variable(representation)).collect();
        let body = self.new_hole();
        let var = self.value(Representation::Word, Value::Continuation(parameters.clone(), body));
        Definition { var, parameters, body }
    }

    pub(super) fn thunk(&mut self) -> Definition {
        let result = self.variable(Representation::Word);
        let body = self.new_hole();
        let var = self.value(Representation::Word, Value::Thunk(result, body));
        Definition { var, parameters: vec![result], body }
    }

    /// Forces a thunk, and goes on with its value.
    pub(super) fn force(&mut self, thunk: Var) -> Var {
        let next = self.continuation(&[Representation::Word]);
        self.end(Command::Force(thunk.into(), next.var));
        self.hole = next.body;
        next.parameters[0]
    }

    /// Calls one of the functions of the narration.
    pub(super) fn narrate(&mut self, function: ForeignId, argument: Atom) {
        self.value(Representation::I64, Value::Foreign(function, vec![self.token.into(), argument]));
    }

    pub(super) fn say(&mut self, text: &str) {
        let text = self.program.bytes(text);
        self.narrate(self.narration.say, text.into());
    }

    /// Finishes a line, and ends the program.
    pub(super) fn say_last(&mut self, text: &str) {
        self.say(&format!("{text}\n"));
        self.halt();
    }

    pub(super) fn halt(&mut self) {
        self.end(Command::Jump(self.program.halt(), Vec::new()));
    }
}
