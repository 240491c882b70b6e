//! Removes what only inference needs: casts, witnesses and newtypes, and the wrappers that did nothing else.
//!
//!     let j(x) = (let y = cast(x, p) in r(y)) in f(j)    ~>    f(r)
//!
//! The result is no longer typable, which is why this comes after the last check. It keeps the brackets of the checked
//! program: a wrapper has the last parameter of what it wraps, so either both are locals or both are functions.

use crate::shape::is_erased;
use cranelift_entity::SecondaryMap;
use kontra_cps::analysis::{Brackets, Continuation};
use kontra_cps::support::{ensure_sufficient_stack, unknown_variant};
use kontra_cps::{
    Atom, Binding, Command, CommandId, Hint, Operand, Pattern, Primitive, Program, Representation, Value, Var,
};

pub(crate) fn erase(program: &mut Program, brackets: Option<&Brackets>) {
    let root = program.root();
    let is_pure = brackets.is_some_and(Brackets::is_pure);
    let mut eraser = Eraser { program, is_pure, substitution: SecondaryMap::new(), binders: SecondaryMap::new() };
    eraser.erase_in(root);
}

/// A command that does nothing at run time but give an atom another name.
struct Alias {
    var: Var,
    stands_for: Atom,
    /// The command in which the name is used.
    scope: CommandId,
}

struct Eraser<'a> {
    program: &'a mut Program,
    /// Whether the checked program is pure.
    is_pure: bool,
    /// What the variables of the removed commands stand for.
    substitution: SecondaryMap<Var, Option<Atom>>,
    /// The `let` of each variable that one binds.
    binders: SecondaryMap<Var, Option<CommandId>>,
}

impl Eraser<'_> {
    /// Erases in a command and all under it. It loops along the bodies of `let`s, and recurses only into definitions
    /// and arms.
    fn erase_in(&mut self, mut id: CommandId) {
        loop {
            if self.is_impossible_call(&self.program[id]) {
                self.program[id] = Command::unreachable();
            }
            self.program[id].substitute(|var| self.substitution[var].unwrap_or(var.into()));
            if let Some(alias) = self.as_coercion(id) {
                self.remove(id, alias);
                continue;
            }

            for binding in self.program[id].bindings() {
                self.binders[binding.var] = Some(id);
            }
            let body = self.program[id].group().map(|(_, body)| body);
            let nested: Vec<CommandId> = self.program[id].children().filter(|&child| Some(child) != body).collect();
            for child in nested {
                ensure_sufficient_stack(|| self.erase_in(child));
            }

            // A definition shows itself to be a wrapper only once its own coercions have gone.
            if let Some(alias) = self.as_wrapper(id) {
                self.remove(id, alias);
                continue;
            }
            let Some(body) = body else { return };
            id = body;
        }
    }

    /// Whether a command calls a value that has been cast from a literal, or from a function with other parameters. No
    /// run can have the witness for such a cast, and once it is erased no code could be made for the call.
    fn is_impossible_call(&self, command: &Command) -> bool {
        let is_literal = |var: Var| self.substitution[var].is_some_and(|atom| atom.var().is_none());
        if let Some(catch) = command.as_catch() {
            return is_literal(catch.body) || is_literal(catch.handler);
        }
        let Some(original) = command.target().and_then(|target| self.substitution[target]) else { return false };
        let Some(callee) = original.var() else { return true };
        let Some(binder) = self.binders[callee] else { return false };
        let mut continuations = self.program[binder].bindings().iter().filter_map(Continuation::of);
        let Some(function) = continuations.find(|function| function.var == callee) else { return false };

        let parameters = function.parameters.iter().map(|&parameter| Atom::from(parameter));
        !self.passed(parameters).eq(self.passed(command.arguments().iter().copied()))
    }

    /// The representations of those of some atoms that exist at run time.
    fn passed(&self, atoms: impl Iterator<Item = Atom>) -> impl Iterator<Item = Representation> {
        atoms.filter(|atom| !is_erased(self.program, atom.operand)).map(|atom| self.program.representation_of(atom))
    }

    /// Replaces the command that makes an alias by the alias's scope.
    fn remove(&mut self, id: CommandId, alias: Alias) {
        self.substitution[alias.var] = Some(alias.stands_for);
        self.program.move_command(alias.scope, id);
    }

    /// Recognises a command that casts, makes a witness, or wraps or unwraps a newtype.
    fn as_coercion(&self, id: CommandId) -> Option<Alias> {
        let command = &self.program[id];
        if let Command::Let(binding, body) = command {
            let stands_for = self.coerced(binding)?;
            return Some(Alias { var: binding.var, stands_for, scope: *body });
        }
        if let Command::Case(scrutinee, arms) = command
            && let Some(arm) = arms.first()
            && let Pattern::Constructor(constructor, fields) = &arm.pattern
            && self.program.is_newtype(*constructor)
        {
            return Some(Alias { var: fields[0], stands_for: *scrutinee, scope: arm.body });
        }
        None
    }

    /// The atom that a binding only renames: the operand of a cast or a newtype, or `≡` for any witness.
    fn coerced(&self, binding: &Binding) -> Option<Atom> {
        if let Value::Primitive(Primitive::Cast | Primitive::CoercionCast, arguments) = &binding.value {
            return Some(arguments[0]);
        }
        if let Value::Construct(constructor, fields) = &binding.value
            && self.program.is_newtype(*constructor)
        {
            return Some(fields[0]);
        }
        if self.program.representation(binding.var) == Representation::Proof {
            return Some(Operand::Refl.into());
        }
        None
    }

    /// Recognises the `let` of a continuation or a thunk that only passes control on.
    fn as_wrapper(&self, id: CommandId) -> Option<Alias> {
        let Command::Let(binding, scope) = &self.program[id] else { return None };
        let stands_for = match &binding.value {
            Value::Continuation(parameters, body) => self.eta_reduce_continuation(parameters, *body)?.into(),
            Value::Thunk(result, body) => self.eta_reduce_thunk(*result, *body)?,
            Value::Construct(..) | Value::Primitive(..) | Value::Foreign(..) => return None,
            other => unknown_variant(other),
        };
        Some(Alias { var: binding.var, stands_for, scope: *scope })
    }

    /// `f(x…) = g(x…)` stands for `g`. Tokens and witnesses are not passed, so they need not match.
    fn eta_reduce_continuation(&self, parameters: &[Var], body: CommandId) -> Option<Var> {
        let Command::Jump(target, arguments) = &self.program[body] else { return None };
        if parameters.contains(target) {
            return None;
        }
        let is_passed = |operand: &Operand| !is_erased(self.program, *operand);
        let received = parameters.iter().map(|&parameter| Operand::Var(parameter)).filter(is_passed);
        let passed = arguments.iter().map(|argument| argument.operand).filter(is_passed);
        if passed.eq(received) { Some(*target) } else { None }
    }

    /// `lazy t(r) = force a(r)` stands for `a`, and `lazy t(r) = r(a)` for `&a`.
    fn eta_reduce_thunk(&self, result: Var, body: CommandId) -> Option<Atom> {
        let command = &self.program[body];
        let stands_for = if let Command::Force(thunk, continuation) = command
            && *continuation == result
        {
            // In a program that is not pure the two could keep different values, and a weak thunk may keep none.
            let is_weak = thunk.var().is_some_and(|var| self.program.hint(var) == Some(Hint::Weak));
            if !self.is_pure || is_weak {
                return None;
            }
            *thunk
        } else if let Command::Jump(target, arguments) = command
            && *target == result
        {
            Atom::ready(arguments[0])
        } else {
            return None;
        };
        // The thunk's own continuation is not in scope outside it.
        if stands_for.var() == Some(result) { None } else { Some(stands_for) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::parse;

    fn erase_checked(program: &mut Program) {
        let brackets = Brackets::of(program);
        erase(program, brackets.as_ref());
    }

    /// What `k` is given, by a program that erasure leaves as one jump.
    fn result_after_erasure(source: &str) -> Vec<Atom> {
        let mut program = parse(source);
        erase_checked(&mut program);
        let Command::Jump(target, arguments) = &program[program.root()] else { panic!("more than a jump is left") };
        assert_eq!(*target, program.halt());
        arguments.clone()
    }

    #[test]
    fn a_continuation_that_only_casts_goes() {
        let source = "let p = equal.sym(≡) in let j(x) = let y = cast(x, p) in k(y) in j(1)";
        assert_eq!(result_after_erasure(source), [Operand::Int(1).into()]);
    }

    #[test]
    fn a_newtype_goes() {
        let source = "newtype Age = Age(int) let a = Age(3) in case a of { Age(n) -> k(n) }";
        assert_eq!(result_after_erasure(source), [Operand::Int(3).into()]);
    }

    #[test]
    fn a_thunk_of_a_value_is_that_value() {
        let source = "let lazy t(r) = r(2) in let lazy u(s) = force t(s) in k(u)";
        assert_eq!(result_after_erasure(source), [Atom::ready(Operand::Int(2))]);
    }

    #[test]
    fn a_thunk_of_a_thunk_stays_in_a_program_that_is_not_pure() {
        let mut program =
            parse("let lazy t(r) = (let w = world() in r(2)) in let lazy u(s) = force t(s) in force u(k)");
        let size = program.size();
        erase_checked(&mut program);
        assert_eq!(program.size(), size);
    }

    #[test]
    fn a_continuation_that_reorders_its_arguments_stays() {
        let mut program = parse("let flip(x, y) = k(y, x) in flip(1, 2)");
        let size = program.size();
        erase_checked(&mut program);
        assert_eq!(program.size(), size);
    }
}
