//! Where each variable is bound, and where control can go from each command: back to a caller, or round a loop again.

use cranelift_entity::{EntitySet, SecondaryMap};
use kontra_cps::analysis::Brackets;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::*;

/// A set of the loops around a command, by their depths from 1, and of `RETURNS`.
pub(super) type Routes = u64;
pub(super) const RETURNS: Routes = 1;

/// The bit for the loop at a depth. Those that are nested too deep have none.
pub(super) fn round(depth: u32) -> Routes {
    RETURNS.checked_shl(depth).unwrap_or(0)
}

/// How many loops are around a variable's binder, or nothing if it is bound once in the whole run.
pub(super) type Level = Option<u32>;

#[derive(Clone, Copy, Default)]
pub(super) struct Variable<'p> {
    /// That of the command that binds it.
    pub(super) position: u32,
    pub(super) level: Level,
    pub(super) uses: u32,
    pub(super) value: Option<&'p Value>,
    pub(super) is_result_of_thunk: bool,
    routes: Routes,
}

pub(super) struct Survey<'p> {
    pub(super) program: &'p Program,
    pub(super) brackets: Brackets,
    pub(super) variables: SecondaryMap<Var, Variable<'p>>,
    /// In the order of the text, from 1.
    pub(super) positions: SecondaryMap<CommandId, u32>,
    pub(super) routes: SecondaryMap<CommandId, Routes>,
    pub(super) bodies_of_catch: EntitySet<Var>,
    count: u32,
}

impl<'p> Survey<'p> {
    pub(super) fn of(program: &'p Program, brackets: Brackets) -> Self {
        let (variables, positions, routes, bodies_of_catch, count) = Default::default();
        let mut survey = Self { program, brackets, variables, positions, routes, bodies_of_catch, count };
        survey.variables[program.halt()].routes = RETURNS;
        survey.command(program.root(), None);
        survey
    }

    pub(super) fn is_function(&self, var: Var) -> bool {
        matches!(self.variables[var].value, Some(Value::Continuation(..))) && !self.brackets.is_local(var)
    }

    pub(super) fn is_token(&self, var: Var) -> bool {
        self.program.representation(var) == Representation::World
    }

    /// Whether a command can only end in a failure.
    pub(super) fn is_dead_end(&self, id: CommandId) -> bool {
        self.routes[id] == 0
    }

    fn declare(&mut self, var: Var, id: CommandId, level: Level, routes: Routes) {
        self.variables[var] = Variable { position: self.positions[id], level, routes, ..self.variables[var] };
    }

    fn command(&mut self, id: CommandId, level: Level) -> Routes {
        self.count += 1;
        self.positions[id] = self.count;
        let command = &self.program[id];
        let mut routes = 0;
        if let Some((bindings, body)) = command.group() {
            self.group(id, bindings, level);
            routes = ensure_sufficient_stack(|| self.command(body, level));
        } else if let Command::Case(_, arms) = command {
            for arm in arms {
                arm.pattern.fields().iter().for_each(|&field| self.declare(field, id, level, 0));
                routes |= ensure_sufficient_stack(|| self.command(arm.body, level));
            }
        } else if let Command::Catch([body, ..]) = command {
            self.bodies_of_catch.insert(*body);
        }
        command.for_each_use(|var| {
            self.variables[var].uses += 1;
            routes |= self.variables[var].routes;
        });
        self.routes[id] = routes;
        routes
    }

    /// A use of a variable has the routes of its definition, but for the returns of a function or a thunk.
    fn group(&mut self, id: CommandId, bindings: &'p [Binding], level: Level) {
        let (is_recursive, depth) = (matches!(self.program[id], Command::LetRec(..)), level.unwrap_or(0));
        let own = if is_recursive { round(depth + 1) } else { 0 };
        for Binding { var, value, .. } in bindings {
            self.declare(*var, id, level, if matches!(value, Value::Continuation(..)) { own } else { 0 });
            self.variables[*var].value = Some(value);
        }
        let mut routes = 0;
        for Binding { var, value, .. } in bindings {
            let Some((parameters, body)) = value.code() else { continue };
            let (is_label, is_thunk) = (self.brackets.is_local(*var), matches!(value, Value::Thunk(..)));
            let inner = match () {
                _ if is_thunk || is_label && !is_recursive => level,
                _ => Some(depth + u32::from(is_recursive)),
            };
            for &parameter in parameters {
                self.declare(parameter, id, inner, if self.brackets.is_local(parameter) { RETURNS } else { 0 });
                self.variables[parameter].is_result_of_thunk = is_thunk;
            }
            routes |= ensure_sufficient_stack(|| self.command(body, inner)) & if is_label { !0 } else { !RETURNS };
        }
        for Binding { var, .. } in bindings {
            // A label that loops for ever is no failure.
            let endless = if is_recursive && self.brackets.is_local(*var) { RETURNS } else { 0 };
            self.variables[*var].routes = routes & !own | endless;
        }
    }
}

/// The children of a command, each with the binding whose body it is.
pub(super) fn parts(command: &Command) -> impl Iterator<Item = (CommandId, Option<&Binding>)> {
    let mut definitions = command.bindings().iter().filter(|binding| binding.value.code().is_some());
    command.children().map(move |child| (child, definitions.next()))
}
