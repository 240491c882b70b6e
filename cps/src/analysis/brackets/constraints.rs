//! What each command requires of the roles of its variables.

use crate::{Atom, Binding, Catch, Command, Value, Var};

/// What a variable is to the analysis of brackets.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// A return point, a label or a return parameter.
    Local,
    /// Anything else, functions included.
    Value,
}

impl Role {
    pub(super) fn opposite(self) -> Self {
        match self {
            Role::Local => Role::Value,
            Role::Value => Role::Local,
        }
    }
}

/// A way to bind or use a variable that settles its role.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cause {
    /// It is `k`.
    Halt,
    /// It is the parameter of a thunk.
    ThunkResult,
    /// It is a continuation with no parameters.
    NoParameters,
    /// A `force` or a `catch` returns to it.
    ReturnedTo,
    /// It is the target of a jump that does not end with a plain variable.
    JumpWithoutReturn,

    Thunk,
    /// It is bound to a constructor, a primitive or a foreign call.
    Computed,
    /// A pattern binds it.
    Field,
    /// It is a parameter, and not the last.
    InnerParameter,
    Forced,
    /// It is the scrutinee of a `case`.
    Examined,
    /// It is the body, the token or the handler of a `catch`.
    GivenToCatch,
    Raised,
    /// It is an argument of a jump, and is not the last or is under `&`.
    Passed,
    /// It is an operand of a constructor.
    Stored,
    /// It is an operand of a primitive or a foreign call.
    Operand,
}

impl Cause {
    pub(super) fn role(self) -> Role {
        match self {
            Cause::Halt | Cause::ThunkResult | Cause::NoParameters | Cause::ReturnedTo | Cause::JumpWithoutReturn => {
                Role::Local
            }
            Cause::Thunk
            | Cause::Computed
            | Cause::Field
            | Cause::InnerParameter
            | Cause::Forced
            | Cause::Examined
            | Cause::GivenToCatch
            | Cause::Raised
            | Cause::Passed
            | Cause::Stored
            | Cause::Operand => Role::Value,
        }
    }
}

/// Where a continuation meets its last operand.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Transfer {
    /// The operand is its last parameter.
    Definition,
    /// The operand is the last argument of a jump to it.
    Jump,
}

/// Something that takes the constraints of a program.
pub(super) trait Constraints {
    /// Requires that a variable has the role that `cause` gives it.
    fn require(&mut self, var: Var, cause: Cause);

    /// Requires that exactly one of a continuation and its last operand is a local.
    fn oppose(&mut self, continuation: Var, operand: Var, transfer: Transfer);

    /// Takes the constraints of a command, without those of its children.
    fn constrain_command(&mut self, command: &Command) {
        match command {
            Command::Jump(target, arguments) => self.constrain_jump(*target, arguments),
            Command::Force(thunk, next) => {
                self.require_atoms(&[*thunk], Cause::Forced);
                self.require(*next, Cause::ReturnedTo);
            }
            Command::Raise(exception) => self.require_atoms(&[*exception], Cause::Raised),
            Command::Catch(variables) => {
                let Catch { body, token, continuation, handler } = Catch::from(*variables);
                for var in [body, token, handler] {
                    self.require(var, Cause::GivenToCatch);
                }
                self.require(continuation, Cause::ReturnedTo);
            }
            Command::Case(scrutinee, arms) => {
                self.require_atoms(&[*scrutinee], Cause::Examined);
                for arm in arms {
                    for &field in arm.pattern.fields() {
                        self.require(field, Cause::Field);
                    }
                }
            }
            Command::Let(..) | Command::LetRec(..) => {
                for binding in command.bindings() {
                    self.constrain_binding(binding);
                }
            }
        }
    }

    fn constrain_binding(&mut self, binding: &Binding) {
        match &binding.value {
            Value::Continuation(parameters, _) => self.constrain_definition(binding.var, parameters),
            Value::Thunk(result, _) => {
                self.require(binding.var, Cause::Thunk);
                self.require(*result, Cause::ThunkResult);
            }
            Value::Construct(_, fields) => {
                self.require(binding.var, Cause::Computed);
                self.require_atoms(fields, Cause::Stored);
            }
            Value::Primitive(_, operands) | Value::Foreign(_, operands) => {
                self.require(binding.var, Cause::Computed);
                self.require_atoms(operands, Cause::Operand);
            }
        }
    }

    /// Either a continuation is a local and takes only values, or it is a function and takes a local last.
    fn constrain_definition(&mut self, continuation: Var, parameters: &[Var]) {
        let Some((&last, others)) = parameters.split_last() else {
            self.require(continuation, Cause::NoParameters);
            return;
        };
        for &parameter in others {
            self.require(parameter, Cause::InnerParameter);
        }
        self.oppose(continuation, last, Transfer::Definition);
    }

    /// The arguments of a jump follow the same rule as the parameters of a definition.
    fn constrain_jump(&mut self, target: Var, arguments: &[Atom]) {
        if let Some((last, others)) = arguments.split_last()
            && let Some(var) = last.var()
            && !last.ready
        {
            self.require_atoms(others, Cause::Passed);
            self.oppose(target, var, Transfer::Jump);
        } else {
            self.require_atoms(arguments, Cause::Passed);
            self.require(target, Cause::JumpWithoutReturn);
        }
    }

    fn require_atoms(&mut self, atoms: &[Atom], cause: Cause) {
        for atom in atoms {
            if let Some(var) = atom.var() {
                self.require(var, cause);
            }
        }
    }
}
