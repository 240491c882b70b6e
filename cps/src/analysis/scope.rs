//! Scopes: a walk that follows them without recursion, and the check that a program respects them.

use crate::{Binding, Command, CommandId, Diagnostic, Program, Span, Value, Var};
use cranelift_entity::{EntitySet, SecondaryMap};

/// One event of a walk.
#[derive(Clone, Copy)]
pub(crate) enum Step {
    Enter(Var),
    Leave(Var),
    /// Every variable that this command itself uses should be in scope now.
    Uses(CommandId),
}

/// Visits the commands in the order of the text. The program is lent at each step, so it can change between them.
pub(crate) struct Walk {
    pending: Vec<Step>,
    unopened: Vec<(usize, CommandId)>,
}

impl Walk {
    pub(crate) fn new(program: &Program) -> Self {
        Self { pending: Vec::new(), unopened: vec![(0, program.root())] }
    }

    pub(crate) fn next(&mut self, program: &Program) -> Option<Step> {
        while let Some((_, command)) = self.unopened.pop_if(|(depth, _)| *depth == self.pending.len()) {
            self.open(program, command);
        }
        self.pending.pop()
    }

    /// Both lists are stacks, so the parts of a command go on in reverse.
    fn open(&mut self, program: &Program, id: CommandId) {
        match &program[id] {
            Command::Jump(..) | Command::Force(..) | Command::Raise(_) | Command::Catch(_) => {
                self.pending.push(Step::Uses(id))
            }
            Command::Let(binding, body) => {
                self.scoped(&[binding.var], *body);
                self.definition(binding);
                self.pending.push(Step::Uses(id));
            }
            Command::LetRec(bindings, body) => {
                self.pending.extend(bindings.iter().map(|binding| Step::Leave(binding.var)));
                self.scoped(&[], *body);
                bindings.iter().rev().for_each(|binding| self.definition(binding));
                self.pending.push(Step::Uses(id));
                self.pending.extend(bindings.iter().rev().map(|binding| Step::Enter(binding.var)));
            }
            Command::Case(_, arms) => {
                for arm in arms.iter().rev() {
                    self.scoped(arm.pattern.fields(), arm.body);
                }
                self.pending.push(Step::Uses(id));
            }
        }
    }

    fn definition(&mut self, binding: &Binding) {
        if let Some((parameters, body)) = binding.value.code() {
            self.scoped(parameters, body);
        }
    }

    fn scoped(&mut self, vars: &[Var], body: CommandId) {
        self.pending.extend(vars.iter().map(|&var| Step::Leave(var)));
        self.unopened.push((self.pending.len(), body));
        self.pending.extend(vars.iter().rev().map(|&var| Step::Enter(var)));
    }
}

/// Why a recursive group is malformed.
fn group_fault(program: &Program, bindings: &[Binding]) -> Option<Diagnostic> {
    bindings.iter().find_map(|Binding { var, value }| {
        let fault = match value {
            Value::Primitive(..) | Value::Foreign(..) => "`let rec` binds only continuations, thunks and constructors",
            Value::Construct(id, _) if program.is_newtype(*id) => "`let rec` cannot bind the constructor of a newtype",
            _ => program.signature(*var)?.fault(u32::MAX, true)?,
        };
        Some(Diagnostic::new(program.var_span(*var), fault))
    })
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Unseen,
    Free,
    InScope,
    Left,
}

/// The free variables, each with the command that first uses it.
fn free_variables(program: &Program) -> Result<Vec<(Var, CommandId)>, Diagnostic> {
    if let Some(fault) = program.declaration_fault() {
        return Err(Diagnostic::new(Span::default(), fault));
    }
    let mut states = SecondaryMap::<Var, State>::new();
    let mut visited = EntitySet::new();
    let mut free = Vec::new();
    let mut walk = Walk::new(program);
    while let Some(step) = walk.next(program) {
        match step {
            Step::Enter(var) if states[var] == State::Unseen && var != program.halt() => states[var] = State::InScope,
            Step::Enter(var) => {
                let message = format!("`{}` is bound twice, or is both bound and free", program.name(var));
                return Err(Diagnostic::new(program.var_span(var), message));
            }
            Step::Leave(var) => states[var] = State::Left,
            Step::Uses(id) => {
                if !visited.insert(id) {
                    return Err(Diagnostic::new(program.span(id), "this command is part of two others"));
                }
                let mut escaped = None;
                program[id].for_each_use(|var| match states[var] {
                    State::Unseen => {
                        states[var] = State::Free;
                        free.push((var, id));
                    }
                    State::Left => escaped = Some(var),
                    State::Free | State::InScope => {}
                });
                if let Some(var) = escaped {
                    let message = format!("`{}` is used outside its scope", program.name(var));
                    return Err(
                        Diagnostic::new(program.span(id), message).label(program.var_span(var), "it is bound here")
                    );
                }
                if let Command::LetRec(bindings, _) = &program[id] {
                    group_fault(program, bindings).map_or(Ok(()), Err)?;
                }
            }
        }
    }
    Ok(free)
}

/// Checks that the declarations are well formed, that the commands form a tree, and that each variable is bound at most
/// once and used only in its scope. Gives the free variables in the order of their first use.
pub fn check_scope(program: &Program) -> Result<Vec<Var>, Diagnostic> {
    Ok(free_variables(program)?.into_iter().map(|(var, _)| var).collect())
}

/// Checks scopes, and that no variable but `k` is free.
pub fn check_closed(program: &Program) -> Result<(), Diagnostic> {
    match free_variables(program)?.into_iter().find(|&(var, _)| var != program.halt()) {
        None => Ok(()),
        Some((var, id)) => Err(Diagnostic::new(program.span(id), format!("`{}` is not bound", program.name(var)))
            .note("a program that runs has one free variable, `k`: bind this one with `let`, or correct its spelling")),
    }
}
