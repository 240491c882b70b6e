//! The edits that passes share.
//!
//! A parent refers to its child by [`CommandId`], and a child does not know its parent. So each edit leaves its result
//! under the id that it was given, and moves the old command elsewhere if it must.

use crate::{Atom, Binding, Command, CommandId, Program, Span, Var};
use rustc_hash::FxHashMap;

impl Program {
    /// Adds a command that has the same place in the source as another.
    pub fn add_near(&mut self, near: CommandId, command: Command) -> CommandId {
        self.add(command, self.span(near))
    }

    /// Takes a command out, to be put back or used elsewhere. It leaves `k()` as a placeholder.
    pub fn take(&mut self, id: CommandId) -> Command {
        let placeholder = Command::Jump(self.halt(), Vec::new());
        std::mem::replace(&mut self[id], placeholder)
    }

    /// Takes a command out and puts it under another id, with its place in the source if it has one.
    pub fn move_command(&mut self, from: CommandId, to: CommandId) {
        self[to] = self.take(from);
        if self.span(from) != Span::default() {
            self.set_span(to, self.span(from));
        }
    }

    /// Puts a binding in front of a command. The new `let` takes over `id`, and the result is the old command's new id.
    pub fn bind_before(&mut self, id: CommandId, binding: Binding) -> CommandId {
        let command = self.take(id);
        let moved = self.add_near(id, command);
        self[id] = Command::Let(binding, moved);
        moved
    }

    /// Like [`Program::bind_before`], for a recursive group.
    pub fn bind_group_before(&mut self, id: CommandId, bindings: Vec<Binding>) -> CommandId {
        let command = self.take(id);
        let moved = self.add_near(id, command);
        self[id] = Command::LetRec(bindings, moved);
        moved
    }

    /// Takes the bindings of a `let` or `let rec` away, and leaves a [no-op](Command::no_op), so that no command moves.
    ///
    /// # Panics
    /// If the command is neither.
    pub fn unbind(&mut self, id: CommandId) -> Vec<Binding> {
        let (_, body) = self[id].group().expect("only a `let` can be unbound");
        match std::mem::replace(&mut self[id], Command::no_op(body)) {
            Command::Let(binding, _) => vec![binding],
            Command::LetRec(bindings, _) => bindings,
            Command::Jump(..) | Command::Case(..) | Command::Force(..) | Command::Raise(_) | Command::Catch(_) => {
                unreachable!("it has a group")
            }
        }
    }

    /// Adds a last member to a `let rec`, or to a `let`, which becomes one.
    ///
    /// # Panics
    /// If the command is neither.
    pub fn join_group(&mut self, id: CommandId, binding: Binding) {
        let (_, body) = self[id].group().expect("only a `let` can be joined");
        let mut bindings = self.unbind(id);
        bindings.push(binding);
        self[id] = Command::LetRec(bindings, body);
    }

    /// Replaces every use of `var` inside a command.
    pub fn replace(&mut self, within: CommandId, var: Var, replacement: Atom) {
        let commands: Vec<_> = self.descendants(within).collect();
        for id in commands {
            self[id].substitute(|used| if used == var { replacement } else { used.into() });
        }
    }

    /// A copy of a command that binds new variables. `rename` is asked about each variable that is free in it.
    pub fn copy(&mut self, id: CommandId, rename: impl FnMut(Var) -> Atom) -> CommandId {
        self.copy_reporting(id, rename, |_, _| {})
    }

    /// Like [`Program::copy`], and calls `report(original, copy)` for each variable that the command binds.
    #[doc(hidden)]
    pub fn copy_reporting(
        &mut self,
        id: CommandId,
        mut rename: impl FnMut(Var) -> Atom,
        mut report: impl FnMut(Var, Var),
    ) -> CommandId {
        let mut copies = FxHashMap::default();
        let top = self.add_near(id, self[id].clone());
        // Each of these is a shallow copy, which still has the original's variables and children.
        let mut pending = vec![top];
        while let Some(id) = pending.pop() {
            let mut command = self.take(id);
            // Binders go first, because the members of a recursive group may use each other.
            command.for_each_binder_mut(|var| {
                let copy = self.fresh_like(*var);
                copies.insert(*var, copy);
                report(*var, copy);
                *var = copy;
            });
            command.substitute(|var| match copies.get(&var) {
                Some(&copy) => copy.into(),
                None => rename(var),
            });
            command.for_each_child_mut(|child| {
                *child = self.add_near(*child, self[*child].clone());
                pending.push(*child);
            });
            self[id] = command;
        }
        top
    }

    /// A copy of a body that binds new variables, with arguments in place of its parameters. It does what a jump with
    /// those arguments does.
    ///
    /// # Panics
    /// If there is not one argument for each parameter.
    pub fn instantiate(&mut self, parameters: &[Var], body: CommandId, arguments: &[Atom]) -> CommandId {
        self.instantiate_reporting(parameters, body, arguments, Atom::from, |_, _| {})
    }

    /// Like [`Program::instantiate`], for a body whose free variables are first replaced by `rename`. It calls
    /// `report(original, copy)` for each variable that the body binds.
    #[doc(hidden)]
    pub fn instantiate_reporting(
        &mut self,
        parameters: &[Var],
        body: CommandId,
        arguments: &[Atom],
        rename: impl Fn(Var) -> Atom,
        report: impl FnMut(Var, Var),
    ) -> CommandId {
        assert_eq!(parameters.len(), arguments.len(), "a body is instantiated with one argument for each parameter");
        self.copy_reporting(
            body,
            |free| rename(free).substitute(|var| argument_for(var, parameters, arguments)),
            report,
        )
    }
}

/// What a variable stands for when `arguments` are passed for `parameters`.
pub fn argument_for(var: Var, parameters: &[Var], arguments: &[Atom]) -> Atom {
    debug_assert_eq!(parameters.len(), arguments.len(), "a well-typed jump passes one argument for each parameter");
    match parameters.iter().position(|&parameter| parameter == var) {
        Some(index) => arguments[index],
        None => var.into(),
    }
}

#[cfg(test)]
mod tests {
    use crate::analysis::testing::{program, text, var};
    use crate::{Atom, Command, check_scope};

    #[test]
    fn a_copy_binds_variables_of_its_own() {
        let mut program = program("let rec f(x) = g(x) and g(y) = f(z) in f(1)");
        let original = program.root();
        let z = var(&program, "z");
        let halt = program.halt();
        let copy = program.copy(original, |free| Atom::from(if free == z { halt } else { free }));
        assert_ne!(program[copy].bindings()[0].var, program[original].bindings()[0].var);

        program.set_root(copy);
        assert_eq!(check_scope(&program).unwrap(), [halt]);
        assert_eq!(text(&program), text(&self::program("let rec f(x) = g(x) and g(y) = f(k) in f(1)")));
    }

    #[test]
    fn an_instance_has_the_arguments_in_place_of_the_parameters() {
        let mut program = program("let f(x, y, r) = (let z = int.add(x, x) in r(&y, z)) in f(1, a, k)");
        let (bindings, jump) = program[program.root()].group().unwrap();
        let (parameters, body) = bindings[0].value.code().unwrap();
        let parameters = parameters.to_vec();
        let arguments = program[jump].arguments().to_vec();
        let instance = program.instantiate(&parameters, body, &arguments);
        program[jump] = program.take(instance);

        assert!(check_scope(&program).is_ok());
        assert!(text(&program).ends_with("in\nlet z = int.add(1, 1) in\nk(&a, z)\n"), "{}", text(&program));
    }

    #[test]
    fn unbinding_and_joining_leave_the_body_where_it_is() {
        let mut program = program("let f(x) = k(x) in f(1)");
        let root = program.root();
        let (_, body) = program[root].group().unwrap();
        let binding = program.unbind(root).remove(0);
        assert_eq!(program[root], Command::no_op(body));

        program.join_group(root, binding.clone());
        assert_eq!(program[root], Command::LetRec(vec![binding], body));
    }
}
