//! The command at which a rewrite is tried, with the means to match it and to replace it.

use crate::edit;
use crate::query::{self, Code};
use kontra::ir::{Atom, Binding, Command, CommandId, Primitive, Program, Value, Var};

/// `Some` if a rewrite changed the program. One that gives `None` has not touched it, so `?` ends a failed match.
pub type Fired = Option<()>;

/// The `let` or `let rec` that binds each variable, by the variable's number.
pub struct Binders(Vec<Option<CommandId>>);

impl Binders {
    pub fn of(program: &Program) -> Self {
        let mut binders = vec![None; program.variable_count()];
        for id in program.descendants(program.root()) {
            for binding in program[id].bindings() {
                binders[binding.var.as_u32() as usize] = Some(id);
            }
        }
        Self(binders)
    }
}

pub struct Site<'a> {
    pub program: &'a mut Program,
    /// It follows the command when a binding is put in front of it.
    pub id: CommandId,
    binders: &'a Binders,
}

impl<'a> Site<'a> {
    pub fn new(program: &'a mut Program, id: CommandId, binders: &'a Binders) -> Self {
        Self { program, id, binders }
    }

    pub fn command(&self) -> &Command {
        &self.program[self.id]
    }

    pub fn command_mut(&mut self) -> &mut Command {
        &mut self.program[self.id]
    }

    /// The right-hand side, if this is a plain `let`.
    pub fn value(&self) -> Option<&Value> {
        query::value_of(self.command())
    }

    /// The binding, if this is a `let`, or a `let rec` with one member.
    pub fn binding(&self) -> Option<&Binding> {
        if let [binding] = self.command().bindings() { Some(binding) } else { None }
    }

    /// The body, if this is a `let` or a `let rec`.
    pub fn body(&self) -> Option<CommandId> {
        self.command().group().map(|(_, body)| body)
    }

    /// The rest of the spine that starts here.
    pub fn following(&self) -> Vec<CommandId> {
        self.program.spine(self.id).skip(1).collect()
    }

    /// The number of uses of the variable that is bound here.
    pub fn uses(&self) -> Option<u32> {
        Some(query::count_uses(self.program, self.id, self.binding()?.var))
    }

    /// The operands, if this is a `let` of that primitive.
    pub fn operands<const N: usize>(&self, primitive: Primitive) -> Option<[Atom; N]> {
        query::operands(self.value()?, primitive)
    }

    /// The operands, if this is a `let` that calls that C function.
    pub fn foreign_operands<const N: usize>(&self, symbol: &str) -> Option<[Atom; N]> {
        let Value::Foreign(function, atoms) = self.value()? else { return None };
        if self.program[*function].symbol == symbol { atoms.as_slice().try_into().ok() } else { None }
    }

    /// What a variable in scope is bound to, unless it is a parameter or a field.
    pub fn definition(&self, atom: impl Into<Atom>) -> Option<&Value> {
        let atom = atom.into();
        if atom.ready {
            return None;
        }
        let var = atom.var()?;
        let binder = self.binders.0.get(var.as_u32() as usize).copied().flatten()?;
        let binding = self.program[binder].bindings().iter().find(|binding| binding.var == var)?;
        Some(&binding.value)
    }

    /// The operands of an atom's definition, if it is the result of that primitive.
    pub fn operands_of<const N: usize>(&self, atom: Atom, primitive: Primitive) -> Option<[Atom; N]> {
        query::operands(self.definition(atom)?, primitive)
    }

    /// The code of a known continuation or thunk.
    pub fn code_of(&self, atom: impl Into<Atom>) -> Option<Code> {
        Code::of(self.definition(atom)?)
    }

    /// Replaces the command.
    pub fn set(&mut self, command: Command) -> Fired {
        *self.command_mut() = command;
        Some(())
    }

    /// Replaces the command with one that is inside it, or is new.
    pub fn continue_at(&mut self, id: CommandId) -> Fired {
        self.set(Command::no_op(id))
    }

    /// Replaces the command with the body of a known continuation, if that uses none of its parameters.
    pub fn skip_to(&mut self, continuation: Var) -> Fired {
        let next = self.code_of(continuation).filter(|next| next.ignores_parameters(self.program))?;
        let copy = self.program.copy(next.body, Atom::from);
        self.continue_at(copy)
    }

    /// Replaces a `catch` with a call of its body.
    pub fn drop_catch(&mut self) -> Fired {
        let catch = self.command().as_catch()?;
        self.set(Command::Jump(catch.body, vec![catch.token.into(), catch.continuation.into()]))
    }

    /// Makes this `let` compute something else.
    pub fn compute<const N: usize>(&mut self, primitive: Primitive, operands: [Atom; N]) -> Fired {
        edit::redefine(self.program, self.id, Value::Primitive(primitive, operands.to_vec()))
    }

    /// Removes this `let`, and uses an atom in place of its variable.
    pub fn forward(&mut self, replacement: Atom) -> Fired {
        edit::forward(self.program, self.id, replacement)
    }

    /// Computes a primitive in front of the command, and gives its result.
    pub fn emit<const N: usize>(&mut self, primitive: Primitive, operands: [Atom; N]) -> Atom {
        let var = self.program.fresh("t", primitive.result().representation(), self.program.span(self.id));
        self.id = self.program.bind_before(self.id, Binding::new(var, Value::Primitive(primitive, operands.to_vec())));
        var.into()
    }

    /// Binds a continuation in front of the command.
    pub fn emit_continuation(&mut self, code: Code) -> Var {
        let var = self.program.var("j");
        self.id = self.program.bind_before(self.id, Binding::new(var, Value::Continuation(code.parameters, code.body)));
        var
    }

    /// Forces a thunk in front of the command, and ignores its value.
    pub fn force_first(&mut self, thunk: Atom) -> Fired {
        let command = self.program.take(self.id);
        let body = self.program.add_near(self.id, command);
        let parameters = vec![self.program.var("value")];
        let next = self.emit_continuation(Code { parameters, body });
        self.set(Command::Force(thunk, next))
    }

    /// Another site in the same program.
    pub fn at(&mut self, id: CommandId) -> Site<'_> {
        Site::new(self.program, id, self.binders)
    }
}
