//! Scopes: a walk that follows them without recursion, and the check that a program respects them.

use crate::ir::declaration::Position;
use crate::{Binding, Command, CommandId, Diagnostic, Program, Span, Value, Var};
use cranelift_entity::{EntitySet, SecondaryMap};

/// One event of a walk.
#[derive(Clone, Copy)]
pub(crate) enum Step {
    /// The scope of this variable starts.
    Enter(Var),
    /// The scope of this variable ends.
    Leave(Var),
    /// Every variable that this command itself uses should be in scope now.
    Uses(CommandId),
}

/// What a walk has still to do.
enum Task {
    Yield(Step),
    /// Replace this with the tasks for the command's parts.
    Open(CommandId),
}

/// Visits the commands in the order of the text. The program is lent at each step, so it can change between them.
pub(crate) struct Walk {
    /// A stack, so the parts of a command go on in reverse.
    tasks: Vec<Task>,
}

impl Walk {
    pub(crate) fn new(program: &Program) -> Self {
        Self { tasks: vec![Task::Open(program.root())] }
    }

    pub(crate) fn next(&mut self, program: &Program) -> Option<Step> {
        loop {
            match self.tasks.pop()? {
                Task::Yield(step) => return Some(step),
                Task::Open(id) => self.open(program, id),
            }
        }
    }

    fn open(&mut self, program: &Program, id: CommandId) {
        match &program[id] {
            Command::Jump(..) | Command::Force(..) | Command::Raise(_) | Command::Catch(_) => self.push(Step::Uses(id)),
            Command::Let(binding, body) => {
                self.push_scope(&[binding.var], *body);
                self.push_definition(binding);
                self.push(Step::Uses(id));
            }
            Command::LetRec(bindings, body) => {
                for binding in bindings {
                    self.push(Step::Leave(binding.var));
                }
                self.tasks.push(Task::Open(*body));
                for binding in bindings.iter().rev() {
                    self.push_definition(binding);
                }
                self.push(Step::Uses(id));
                for binding in bindings.iter().rev() {
                    self.push(Step::Enter(binding.var));
                }
            }
            Command::Case(_, arms) => {
                for arm in arms.iter().rev() {
                    self.push_scope(arm.pattern.fields(), arm.body);
                }
                self.push(Step::Uses(id));
            }
        }
    }

    fn push(&mut self, step: Step) {
        self.tasks.push(Task::Yield(step));
    }

    fn push_definition(&mut self, binding: &Binding) {
        if let Some((parameters, body)) = binding.value.code() {
            self.push_scope(parameters, body);
        }
    }

    fn push_scope(&mut self, bound: &[Var], body: CommandId) {
        for &var in bound {
            self.push(Step::Leave(var));
        }
        self.tasks.push(Task::Open(body));
        for &var in bound.iter().rev() {
            self.push(Step::Enter(var));
        }
    }
}

/// What the check has seen of a variable so far.
#[derive(Clone, Copy, Default, PartialEq)]
enum Sighting {
    #[default]
    Unseen,
    Free,
    InScope,
    OutOfScope,
}

struct FreeVariable {
    var: Var,
    first_use: CommandId,
}

struct ScopeCheck<'p> {
    program: &'p Program,
    sightings: SecondaryMap<Var, Sighting>,
    visited: EntitySet<CommandId>,
    free: Vec<FreeVariable>,
}

impl ScopeCheck<'_> {
    /// Gives the free variables in the order of their first use.
    fn run(program: &Program) -> Result<Vec<FreeVariable>, Diagnostic> {
        if let Some(fault) = program.declaration_fault() {
            return Err(Diagnostic::new(Span::default(), fault));
        }
        let mut check =
            ScopeCheck { program, sightings: SecondaryMap::new(), visited: EntitySet::new(), free: Vec::new() };
        let mut walk = Walk::new(program);
        while let Some(step) = walk.next(program) {
            match step {
                Step::Enter(var) => check.binder(var)?,
                Step::Leave(var) => check.sightings[var] = Sighting::OutOfScope,
                Step::Uses(id) => check.command(id)?,
            }
        }
        Ok(check.free)
    }

    fn binder(&mut self, var: Var) -> Result<(), Diagnostic> {
        let program = self.program;
        if self.sightings[var] != Sighting::Unseen || var == program.halt() {
            let message = format!("`{}` is bound twice, or is both bound and free", program.name(var));
            return Err(Diagnostic::new(program.var_span(var), message));
        }
        self.sightings[var] = Sighting::InScope;
        Ok(())
    }

    fn command(&mut self, id: CommandId) -> Result<(), Diagnostic> {
        let program = self.program;
        if !self.visited.insert(id) {
            return Err(Diagnostic::new(program.span(id), "this command is part of two others"));
        }

        let mut escaped = None;
        program[id].for_each_use(|var| match self.sightings[var] {
            Sighting::Unseen => {
                self.sightings[var] = Sighting::Free;
                self.free.push(FreeVariable { var, first_use: id });
            }
            Sighting::OutOfScope => escaped = Some(var),
            Sighting::Free | Sighting::InScope => {}
        });
        if let Some(var) = escaped {
            let message = format!("`{}` is used outside its scope", program.name(var));
            return Err(Diagnostic::new(program.span(id), message).label(program.var_span(var), "it is bound here"));
        }

        if let Command::LetRec(members, _) = &program[id] {
            for member in members {
                if let Some(fault) = member_fault(program, member) {
                    return Err(Diagnostic::new(program.var_span(member.var), fault));
                }
            }
        }
        Ok(())
    }
}

/// Why a binding cannot be a member of a recursive group.
fn member_fault(program: &Program, member: &Binding) -> Option<&'static str> {
    match member.value {
        Value::Primitive(..) | Value::Foreign(..) => {
            Some("`let rec` binds only continuations, thunks and constructors")
        }
        Value::Construct(constructor, _) if program.is_newtype(constructor) => {
            Some("`let rec` cannot bind the constructor of a newtype")
        }
        // A circular proof would prove anything.
        Value::Construct(constructor, _) if program[program[constructor].data].is_coercion => {
            Some("`let rec` cannot bind a coercion")
        }
        Value::Continuation(..) | Value::Thunk(..) | Value::Construct(..) => {
            program.signature(member.var)?.fault(Position::Signature)
        }
    }
}

/// Checks that the declarations are well formed, that the commands form a tree, and that each variable is bound at most
/// once and used only in its scope. Gives the free variables in the order of their first use.
pub fn check_scope(program: &Program) -> Result<Vec<Var>, Diagnostic> {
    Ok(ScopeCheck::run(program)?.into_iter().map(|free| free.var).collect())
}

/// Checks scopes, and that no variable but `k` is free.
pub fn check_closed(program: &Program) -> Result<(), Diagnostic> {
    for FreeVariable { var, first_use } in ScopeCheck::run(program)? {
        if var != program.halt() {
            let message = format!("`{}` is not bound", program.name(var));
            let advice =
                "a program that runs has one free variable, `k`: bind this one with `let`, or correct its spelling";
            return Err(Diagnostic::new(program.span(first_use), message).note(advice));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::{check_closed, check_scope};
    use crate::analysis::testing::{program, var};
    use crate::{Arm, Command, Operand, Pattern};

    #[test]
    fn free_variables_come_in_the_order_of_their_first_use() {
        let program = program("let f(x) = b(x) in a(f, b)");
        assert_eq!(check_scope(&program).unwrap(), [var(&program, "b"), var(&program, "a")]);
        assert_eq!(check_closed(&program).unwrap_err().message, "`b` is not bound");
    }

    #[test]
    fn a_parameter_cannot_leave_its_continuation() {
        let mut program = program("let f(x) = k(x) in f(y)");
        program.replace(program.root(), var(&program, "y"), var(&program, "x").into());
        assert_eq!(check_scope(&program).unwrap_err().message, "`x` is used outside its scope");
    }

    #[test]
    fn a_command_cannot_have_two_parents() {
        let mut program = program("k(1)");
        let arm = Arm::new(Pattern::Default, program.root());
        let case = program.add_near(arm.body, Command::Case(Operand::Int(0).into(), vec![arm.clone(), arm]));
        program.set_root(case);
        assert_eq!(check_scope(&program).unwrap_err().message, "this command is part of two others");
    }
}
