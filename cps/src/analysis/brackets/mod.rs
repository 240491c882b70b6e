//! Infers which continuations are second class: used in order, by the function that they belong to.
//!
//! Each variable is a *local* (a return point, a label or a return parameter) or a value. A jump has exactly one local
//! among its target and its last argument, and a continuation has exactly one among itself and its last parameter.
//! These are parity constraints, which union-find solves. A walk then checks that no function mentions another's local.
//! docs/ir.md has the rules, under "Brackets and purity".

mod roles;

use crate::support::ensure_sufficient_stack;
use crate::{Atom, Binding, Catch, Command, CommandId, Primitive, Program, Representation, Value, Var};
use cranelift_entity::{EntityRef, EntitySet, SecondaryMap};
use roles::{Conflict, Role, Roles};

/// The proof that each call of a program returns at most once, and in order.
#[derive(Clone, Debug)]
pub struct Brackets {
    locals: EntitySet<Var>,
    is_pure: bool,
}

impl Brackets {
    /// Divides a program's continuations into locals and functions, if it is bracketed.
    pub fn of(program: &Program) -> Option<Self> {
        let mut roles = Roles::new(program.variable_count());
        let mut bound = Vec::new();
        roles.assign(program.halt(), Role::Local).ok()?;
        for id in program.descendants(program.root()) {
            constrain_command(&mut roles, &program[id]).ok()?;
            bound.extend(program[id].bindings().iter().map(|binding| binding.var));
        }

        // Only code that is dead, or never returns, is left undecided. Whatever captures a local must be a label. That
        // makes it a local in turn, so this is repeated until nothing more is decided.
        let mut undecided = bound;
        loop {
            undecided.retain(|&var| roles.get(var).is_none());
            if undecided.is_empty() || !Captures::decide(program, &mut roles) {
                break;
            }
        }

        // Guess that all the rest are locals and, if the owners then do not check, that they are all values.
        for guess in [Role::Local, Role::Value] {
            let locals = locals_under_guess(program, roles.clone(), &undecided, guess);
            if let Some(brackets) = Self::check_owners(program, locals) {
                return Some(brackets);
            }
        }
        None
    }

    /// Whether a variable is a return point, a label or a return parameter.
    pub fn is_local(&self, var: Var) -> bool {
        self.locals.contains(var)
    }

    /// Whether thunks, and functions that take no token, are free of effects.
    pub fn is_pure(&self) -> bool {
        self.is_pure
    }

    /// Checks that each local is used only by its *owner*: the innermost function or thunk around its binder. A pure
    /// program treats its tokens likewise.
    fn check_owners(program: &Program, locals: EntitySet<Var>) -> Option<Self> {
        // The code outside all functions has no variable of its own, so `k` stands for it as an owner.
        let top = program.halt();
        let mut owners = SecondaryMap::<Var, Var>::with_default(top);
        let mut is_bracketed = true;
        let mut is_pure = true;
        let mut pending = vec![(program.root(), top)];
        while let Some((id, owner)) = pending.pop() {
            let command = &program[id];
            for Binding { var, value } in command.bindings() {
                owners[*var] = owner;
                if matches!(value, Value::Primitive(Primitive::World, _)) && owner != top {
                    is_pure = false;
                }
                if let Value::Construct(_, fields) = value {
                    let stores_token = fields.iter().filter_map(|field| field.var()).any(|var| is_token(program, var));
                    is_pure &= !stores_token;
                }
                if let Some((parameters, body)) = value.code() {
                    let inner_owner = if locals.contains(*var) { owner } else { *var };
                    for &parameter in parameters {
                        owners[parameter] = inner_owner;
                    }
                    pending.push((body, inner_owner));
                }
            }
            command.for_each_use(|var| {
                if owners[var] != owner {
                    is_bracketed &= !locals.contains(var);
                    is_pure &= !is_token(program, var);
                }
            });
            if let Some((_, body)) = command.group() {
                pending.push((body, owner));
            }
            for arm in command.arms() {
                for &field in arm.pattern.fields() {
                    owners[field] = owner;
                }
                pending.push((arm.body, owner));
            }
        }
        is_bracketed.then_some(Self { locals, is_pure })
    }
}

fn is_token(program: &Program, var: Var) -> bool {
    program.representation(var) == Representation::World
}

/// The locals of a program, once each variable that is still undecided has been given the role `guess`.
fn locals_under_guess(program: &Program, mut roles: Roles, undecided: &[Var], guess: Role) -> EntitySet<Var> {
    for &var in undecided {
        // A conflict only means that the guess for an earlier variable has decided this one.
        let _ = roles.assign(var, guess);
    }
    let mut locals = EntitySet::with_capacity(program.variable_count());
    for var in (0..program.variable_count()).map(Var::new) {
        if roles.get(var) == Some(Role::Local) {
            locals.insert(var);
        }
    }
    locals
}

fn constrain_command(roles: &mut Roles, command: &Command) -> Result<(), Conflict> {
    match command {
        Command::Jump(target, arguments) => constrain_transfer(roles, *target, arguments),
        Command::Force(thunk, next) => {
            constrain_values(roles, &[*thunk])?;
            roles.assign(*next, Role::Local)
        }
        Command::Raise(exception) => constrain_values(roles, &[*exception]),
        Command::Catch(variables) => {
            let Catch { body, token, continuation, handler } = Catch::from(*variables);
            constrain_values(roles, &[body, token, handler])?;
            roles.assign(continuation, Role::Local)
        }
        Command::Case(scrutinee, arms) => {
            for arm in arms {
                constrain_values(roles, arm.pattern.fields())?;
            }
            constrain_values(roles, &[*scrutinee])
        }
        Command::Let(..) | Command::LetRec(..) => {
            for binding in command.bindings() {
                constrain_binding(roles, binding)?;
            }
            Ok(())
        }
    }
}

fn constrain_binding(roles: &mut Roles, binding: &Binding) -> Result<(), Conflict> {
    match &binding.value {
        Value::Continuation(parameters, _) => constrain_transfer(roles, binding.var, parameters),
        Value::Thunk(result, _) => {
            roles.assign(binding.var, Role::Value)?;
            roles.assign(*result, Role::Local)
        }
        Value::Construct(_, operands) | Value::Primitive(_, operands) | Value::Foreign(_, operands) => {
            roles.assign(binding.var, Role::Value)?;
            constrain_values(roles, operands)
        }
    }
}

/// Either a continuation is a local and takes only values, or it is a function and takes a local last. The rule is the
/// same for its parameters as for the arguments of a jump to it.
fn constrain_transfer(
    roles: &mut Roles,
    continuation: Var,
    operands: &[impl Into<Atom> + Copy],
) -> Result<(), Conflict> {
    if let Some((&last, others)) = operands.split_last()
        && let last = last.into()
        && let Some(var) = last.var()
        && !last.ready
    {
        constrain_values(roles, others)?;
        roles.oppose(continuation, var)
    } else {
        constrain_values(roles, operands)?;
        roles.assign(continuation, Role::Local)
    }
}

fn constrain_values(roles: &mut Roles, operands: &[impl Into<Atom> + Copy]) -> Result<(), Conflict> {
    for &operand in operands {
        if let Some(var) = operand.into().var() {
            roles.assign(var, Role::Value)?;
        }
    }
    Ok(())
}

/// Makes a label of each undecided continuation that captures a local or a token, since a function may not.
struct Captures<'a> {
    program: &'a Program,
    roles: &'a mut Roles,
    /// How many definitions enclose each variable's binder.
    depths: SecondaryMap<Var, u32>,
    has_decided: bool,
}

impl Captures<'_> {
    /// Walks the program once, and tells whether it made any label.
    fn decide(program: &Program, roles: &mut Roles) -> bool {
        let mut captures = Captures { program, roles, depths: SecondaryMap::new(), has_decided: false };
        captures.visit(program.root(), 0);
        captures.has_decided
    }

    /// Gives the depth of the outermost local or token that the command mentions, or `u32::MAX` if it mentions none.
    fn visit(&mut self, id: CommandId, depth: u32) -> u32 {
        let program = self.program;
        let command = &program[id];
        let mut outermost = u32::MAX;
        for binding in command.bindings() {
            self.depths[binding.var] = depth;
        }
        for binding in command.bindings() {
            outermost = outermost.min(self.visit_definition(binding, depth));
        }
        let arms = command.arms().iter().map(|arm| arm.body);
        for child in arms.chain(command.group().map(|(_, body)| body)) {
            outermost = outermost.min(ensure_sufficient_stack(|| self.visit(child, depth)));
        }
        command.for_each_use(|var| {
            if self.roles.get(var) == Some(Role::Local) || is_token(program, var) {
                outermost = outermost.min(self.depths[var]);
            }
        });
        outermost
    }

    fn visit_definition(&mut self, binding: &Binding, depth: u32) -> u32 {
        let Some((parameters, body)) = binding.value.code() else { return u32::MAX };
        for &parameter in parameters {
            self.depths[parameter] = depth + 1;
        }
        let outermost = ensure_sufficient_stack(|| self.visit(body, depth + 1));
        if outermost <= depth && self.roles.get(binding.var).is_none() {
            self.has_decided |= self.roles.assign(binding.var, Role::Local).is_ok();
        }
        outermost
    }
}

#[cfg(test)]
mod tests {
    use super::Brackets;
    use crate::analysis::testing::{program, var};

    fn purity(text: &str) -> Option<bool> {
        Brackets::of(&program(text)).map(|brackets| brackets.is_pure())
    }

    #[test]
    fn return_points_and_return_parameters_are_locals() {
        let program = program("let f(x, r) = r(x) in let j(y) = k(y) in f(1, j)");
        let brackets = Brackets::of(&program).unwrap();
        let locals = ["f", "x", "r", "j", "y", "k"].map(|name| brackets.is_local(var(&program, name)));
        assert_eq!(locals, [false, false, true, true, false, true]);
    }

    #[test]
    fn a_function_cannot_capture_a_return_parameter() {
        assert_eq!(purity("let callcc(f, r) = (let escape(x, d) = r(x) in f(escape, r)) in callcc(g, k)"), None);
    }

    #[test]
    fn dead_code_that_captures_a_local_is_a_label() {
        let program = program("let dead(x) = g(1, k) in k(0)");
        assert!(Brackets::of(&program).unwrap().is_local(var(&program, "dead")));
    }

    #[test]
    fn a_pure_program_only_passes_its_token() {
        assert_eq!(
            purity("let w = world() in let f(v: world, r) = (let u = print(v, 1) in r(0)) in f(w, k)"),
            Some(true)
        );
        assert_eq!(purity("let w = world() in let f(r) = (let u = print(w, 1) in r(0)) in f(k)"), Some(false));
        assert_eq!(purity("let f(r) = (let w = world() in r(0)) in f(k)"), Some(false));
    }
}
