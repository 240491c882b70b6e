//! Finds the continuations that cannot become data, and keeps them apart from those that do.
//!
//! A *native* continuation is one that the context or the machine makes or calls: a free variable such as `k`, the `r`
//! of a thunk, and the operands of `force` and `catch`. Where the two kinds meet, eta expansion gives one of the kind
//! that is needed:
//!
//! ```text
//! f(k)          ~>    let k'(x) = k(x) in f(k')          k' will be data
//! force t(j)    ~>    let j'(x) = j(x) in force t(j')    j' is native
//! ```
//!
//! In a program that [must keep its locals](locals_to_keep), those are native too. A local is never a value, so it
//! needs no expansion.

use super::super::edits::{atoms, fresh_parameters, locals_to_keep, namesake};
use super::types::{Returns, representations};
use kontra::analysis::Brackets;
use kontra::infer;
use kontra::ir::{
    Atom, Binding, Command, CommandId, Diagnostic, Program, Representation, Type, Value, Var, check_scope,
};
use std::collections::{BTreeMap, HashSet};

pub(super) struct Natives {
    locals: Option<Brackets>,
    others: HashSet<Var>,
}

/// A native continuation that the program is given, and may pass on as a value.
struct Given {
    /// The first command that can use it.
    scope: CommandId,
    parameters: Vec<Representation>,
    /// What is passed in its place, once that is needed.
    expansion: Option<Var>,
}

impl Given {
    /// The `r` of a thunk, or what `catch` passes.
    fn return_continuation(scope: CommandId) -> Self {
        Self { scope, parameters: vec![Representation::Word], expansion: None }
    }
}

impl Natives {
    /// Edits a program so that no native continuation is used as a value, and nothing else where one is needed.
    pub(super) fn separate(program: &mut Program) -> Result<Self, Diagnostic> {
        let mut natives = Self { locals: locals_to_keep(program), others: HashSet::new() };
        let mut given = if natives.locals.is_some() { BTreeMap::new() } else { given_continuations(program)? };
        natives.others.extend(given.keys());
        for id in program.commands() {
            natives.expand_operands(program, id, &mut given);
        }
        if natives.locals.is_none() {
            expand_values(program, given);
        }
        Ok(natives)
    }

    pub(super) fn contains(&self, var: Var) -> bool {
        self.others.contains(&var) || self.locals.as_ref().is_some_and(|locals| locals.is_local(var))
    }

    pub(super) fn returns(&self) -> Returns {
        if self.locals.is_some() { Returns::Kept } else { Returns::Converted }
    }

    /// Gives a `force` or a `catch` native operands.
    fn expand_operands(&mut self, program: &mut Program, mut id: CommandId, given: &mut BTreeMap<Var, Given>) {
        if let Command::Force(thunk, next) = program[id] {
            let next = self.return_point(program, &mut id, next);
            program[id] = Command::Force(thunk, next);
        } else if let Some(mut catch) = program[id].as_catch() {
            use Representation::{Word, World};
            catch.continuation = self.return_point(program, &mut id, catch.continuation);
            catch.body = self.function(program, &mut id, catch.body, &[World, Word], given);
            catch.handler = self.function(program, &mut id, catch.handler, &[Word, World, Word], given);
            program[id] = catch.into();
        }
    }

    /// A native continuation that passes one word to `target`. It is bound in front of the command, which moves.
    fn return_point(&mut self, program: &mut Program, id: &mut CommandId, target: Var) -> Var {
        if self.contains(target) {
            return target;
        }
        let var = namesake(program, target);
        let binding = expansion(program, *id, var, target, &[Representation::Word]);
        *id = program.bind_before(*id, binding);
        self.others.insert(var);
        var
    }

    /// The same for a function, whose last parameter is native too.
    fn function(
        &mut self,
        program: &mut Program,
        id: &mut CommandId,
        target: Var,
        parameters: &[Representation],
        given: &mut BTreeMap<Var, Given>,
    ) -> Var {
        let var = namesake(program, target);
        let binding = expansion(program, *id, var, target, parameters);
        let (parameters, body) = binding.value.code().expect("an expansion is a continuation");
        let result = parameters[parameters.len() - 1];
        self.others.extend([var, result]);
        given.insert(result, Given::return_continuation(body));
        *id = program.bind_before(*id, binding);
        var
    }
}

/// The free variables that are continuations, and the `r` of each thunk.
fn given_continuations(program: &Program) -> Result<BTreeMap<Var, Given>, Diagnostic> {
    let mut given = BTreeMap::new();
    let typing = infer(program)?;
    for var in check_scope(program)? {
        if let Type::Not(parameters) = typing.scheme(var)?.ty() {
            given
                .insert(var, Given { scope: program.root(), parameters: representations(parameters), expansion: None });
        }
    }
    for id in program.commands() {
        for binding in program[id].bindings() {
            if let Value::Thunk(result, body) = binding.value {
                given.insert(result, Given::return_continuation(body));
            }
        }
    }
    Ok(given)
}

/// Replaces each use of a given continuation as a value by a use of its expansion.
fn expand_values(program: &mut Program, mut given: BTreeMap<Var, Given>) {
    for id in program.commands() {
        let mut command = program.take(id);
        let mut expand = |var: Var| match given.get_mut(&var) {
            Some(native) => Atom::from(*native.expansion.get_or_insert_with(|| namesake(program, var))),
            None => Atom::from(var),
        };
        match &mut command {
            Command::Jump(_, arguments) => {
                for argument in arguments {
                    *argument = argument.substitute(&mut expand);
                }
            }
            Command::Force(thunk, _) => *thunk = thunk.substitute(expand),
            Command::Catch(_) => {}
            other => other.substitute(expand),
        }
        program[id] = command;
    }

    for (native, Given { scope, parameters, expansion: var }) in given {
        if let Some(var) = var {
            let binding = expansion(program, scope, var, native, &parameters);
            program.bind_before(scope, binding);
        }
    }
}

/// `var(x…) = target(x…)`.
fn expansion(program: &mut Program, near: CommandId, var: Var, target: Var, parameters: &[Representation]) -> Binding {
    let parameters = fresh_parameters(program, parameters);
    let jump = program.add_near(near, Command::Jump(target, atoms(&parameters)));
    Binding::new(var, Value::Continuation(parameters, jump))
}
