//! The parts of commands, for code that treats most of them alike.

use crate::*;
use rustc_hash::FxHashMap;

impl Value {
    /// The operands of a constructor, a primitive or a foreign call.
    pub fn atoms(&self) -> &[Atom] {
        match self {
            Value::Construct(_, atoms) | Value::Primitive(_, atoms) | Value::Foreign(_, atoms) => atoms,
            Value::Continuation(..) | Value::Thunk(..) => &[],
        }
    }

    /// The same, to change.
    pub fn atoms_mut(&mut self) -> &mut [Atom] {
        match self {
            Value::Construct(_, atoms) | Value::Primitive(_, atoms) | Value::Foreign(_, atoms) => atoms,
            Value::Continuation(..) | Value::Thunk(..) => &mut [],
        }
    }

    /// The parameters and the body of a continuation or a thunk.
    pub fn code(&self) -> Option<(&[Var], CommandId)> {
        match self {
            Value::Continuation(parameters, body) => Some((parameters, *body)),
            Value::Thunk(result, body) => Some((std::slice::from_ref(result), *body)),
            _ => None,
        }
    }
}

impl Pattern {
    /// The variables that it binds.
    pub fn fields(&self) -> &[Var] {
        if let Pattern::Constructor(_, fields) = self { fields } else { &[] }
    }
}

impl Command {
    /// The bindings of a `let` or `let rec`, and its body.
    pub fn group(&self) -> Option<(&[Binding], CommandId)> {
        match self {
            Command::Let(binding, body) => Some((std::slice::from_ref(binding), *body)),
            Command::LetRec(bindings, body) => Some((bindings, *body)),
            _ => None,
        }
    }

    /// The bindings of a `let` or `let rec`; none for another command.
    pub fn bindings(&self) -> &[Binding] {
        self.group().map_or(&[], |(bindings, _)| bindings)
    }

    /// The same, to change.
    pub fn bindings_mut(&mut self) -> &mut [Binding] {
        match self {
            Command::Let(binding, _) => std::slice::from_mut(binding),
            Command::LetRec(bindings, _) => bindings,
            _ => &mut [],
        }
    }

    /// The commands directly inside this one, in the order of the text.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = CommandId> {
        let arms = if let Command::Case(_, arms) = self { &arms[..] } else { &[] };
        let definitions = self.bindings().iter().filter_map(|binding| Some(binding.value.code()?.1));
        definitions.chain(arms.iter().map(|arm| arm.body)).chain(self.group().map(|(_, body)| body))
    }

    /// Visits each variable that this command uses outside its children.
    pub fn for_each_use(&self, mut visit: impl FnMut(Var)) {
        let mut atoms = |atoms: &[Atom]| atoms.iter().filter_map(|atom| atom.var()).for_each(&mut visit);
        match self {
            Command::Jump(target, arguments) => {
                atoms(&[(*target).into()]);
                atoms(arguments);
            }
            Command::Let(..) | Command::LetRec(..) => self.bindings().iter().for_each(|b| atoms(b.value.atoms())),
            Command::Case(atom, _) | Command::Raise(atom) => atoms(&[*atom]),
            Command::Force(thunk, next) => atoms(&[*thunk, (*next).into()]),
            Command::Catch(vars) => atoms(&vars.map(Atom::from)),
        }
    }

    /// Replaces the variables that this command uses outside its children. Where only a variable may stand, a
    /// replacement of another kind is ignored.
    pub fn substitute(&mut self, mut replacement: impl FnMut(Var) -> Atom) {
        let (vars, atoms): (&mut [Var], &mut [Atom]) = match self {
            Command::Jump(target, arguments) => (std::slice::from_mut(target), arguments),
            Command::Case(atom, _) | Command::Raise(atom) => (&mut [], std::slice::from_mut(atom)),
            Command::Force(thunk, next) => (std::slice::from_mut(next), std::slice::from_mut(thunk)),
            Command::Catch(vars) => (vars, &mut []),
            Command::Let(..) | Command::LetRec(..) => {
                let atoms = self.bindings_mut().iter_mut().flat_map(|binding| binding.value.atoms_mut());
                return atoms.for_each(|atom| *atom = atom.substitute(&mut replacement));
            }
        };
        vars.iter_mut().for_each(|var| *var = replacement(*var).var().unwrap_or(*var));
        atoms.iter_mut().for_each(|atom| *atom = atom.substitute(&mut replacement));
    }

    /// Visits the variables that this command binds, and its children, to change them.
    #[doc(hidden)]
    pub fn relink(&mut self, mut binder: impl FnMut(&mut Var), mut child: impl FnMut(&mut CommandId)) {
        for Binding { var, value } in self.bindings_mut() {
            binder(var);
            match value {
                Value::Continuation(parameters, body) => {
                    parameters.iter_mut().for_each(&mut binder);
                    child(body);
                }
                Value::Thunk(result, body) => {
                    binder(result);
                    child(body);
                }
                _ => {}
            }
        }
        match self {
            Command::Let(_, body) | Command::LetRec(_, body) => child(body),
            Command::Case(_, arms) => {
                for Arm { pattern, body } in arms {
                    if let Pattern::Constructor(_, fields) = pattern {
                        fields.iter_mut().for_each(&mut binder);
                    }
                    child(body);
                }
            }
            _ => {}
        }
    }
}

impl Program {
    /// A command and all that are inside it, in the order of the text.
    pub fn descendants(&self, id: CommandId) -> impl Iterator<Item = CommandId> {
        let mut pending = vec![id];
        std::iter::from_fn(move || {
            let id = pending.pop()?;
            pending.extend(self[id].children().rev());
            Some(id)
        })
    }

    /// A command, and then the body of each `let` in turn, up to the first command that is none.
    pub fn spine(&self, id: CommandId) -> impl Iterator<Item = CommandId> {
        std::iter::successors(Some(id), |&id| self[id].group().map(|(_, body)| body))
    }

    /// If a thunk only forces a record and gives one of its fields: that record's thunk, its constructor, and the
    /// field's number.
    #[doc(hidden)]
    pub fn selection(&self, value: &Value) -> Option<(Var, ConstructorId, usize)> {
        let Value::Thunk(result, body) = value else { return None };
        let Command::Let(Binding { var: label, value, .. }, rest) = &self[*body] else { return None };
        let (&[record], inner) = value.code()? else { return None };
        let (Command::Force(source, next), Command::Case(scrutinee, arms)) = (&self[*rest], &self[inner]) else {
            return None;
        };
        let Pattern::Constructor(constructor, fields) = &arms.first()?.pattern else { return None };
        let picked = match &self[arms[0].body] {
            Command::Force(field, next) if next == result => field.var()?,
            Command::Jump(next, arguments) if next == result => arguments.first()?.var()?,
            _ => return None,
        };
        let is_record = next == label && scrutinee.var() == Some(record) && self.siblings(*constructor).len() == 1;
        is_record.then_some((source.var()?, *constructor, fields.iter().position(|&field| field == picked)?))
    }

    /// The program's commands, in the order of the text. The list does not borrow the program, which can be rewritten
    /// while it is read.
    pub fn commands(&self) -> Vec<CommandId> {
        self.descendants(self.root()).collect()
    }

    /// The number of commands.
    pub fn size(&self) -> usize {
        self.descendants(self.root()).count()
    }

    /// Replaces every use of `var` inside a command.
    pub fn replace(&mut self, within: CommandId, var: Var, replacement: Atom) {
        for id in self.descendants(within).collect::<Vec<_>>() {
            self[id].substitute(|used| if used == var { replacement } else { used.into() });
        }
    }

    /// A copy of a command that binds new variables. `rename` is asked about each variable that is free in it.
    pub fn copy(&mut self, id: CommandId, mut rename: impl FnMut(Var) -> Atom) -> CommandId {
        let mut renamed = FxHashMap::default();
        let top = self.add(self[id].clone(), self.span(id));
        let mut pending = vec![top];
        while let Some(id) = pending.pop() {
            let mut command = self.take(id);
            command.relink(|var| *var = *renamed.entry(*var).or_insert(self.fresh_like(*var)), |_| {});
            command.relink(|_| {}, |child| *child = self.add(self[*child].clone(), self.span(*child)));
            command.substitute(|var| renamed.get(&var).map_or_else(|| rename(var), |&copy| copy.into()));
            pending.extend(command.children());
            self[id] = command;
        }
        top
    }

    /// Takes a command out, to be put back or used elsewhere. It leaves `k()`.
    pub fn take(&mut self, id: CommandId) -> Command {
        let placeholder = Command::Jump(self.halt(), Vec::new());
        std::mem::replace(&mut self[id], placeholder)
    }

    /// Puts a binding in front of a command, which keeps its place. Gives the place of the old command.
    pub fn bind_before(&mut self, id: CommandId, binding: Binding) -> CommandId {
        let command = self.take(id);
        let moved = self.add(command, self.span(id));
        self[id] = Command::Let(binding, moved);
        moved
    }
}
