//! The parts of commands, for code that treats most of them alike.

use crate::{Arm, Atom, Binding, Command, CommandId, Pattern, Program, Value, Var};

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
            Value::Construct(..) | Value::Primitive(..) | Value::Foreign(..) => None,
        }
    }

    fn code_mut(&mut self) -> Option<(&mut [Var], &mut CommandId)> {
        match self {
            Value::Continuation(parameters, body) => Some((parameters, body)),
            Value::Thunk(result, body) => Some((std::slice::from_mut(result), body)),
            Value::Construct(..) | Value::Primitive(..) | Value::Foreign(..) => None,
        }
    }
}

impl Pattern {
    /// The variables that it binds.
    pub fn fields(&self) -> &[Var] {
        match self {
            Pattern::Constructor(_, fields) => fields,
            Pattern::Int(_) | Pattern::I64(_) | Pattern::Default => &[],
        }
    }

    fn fields_mut(&mut self) -> &mut [Var] {
        match self {
            Pattern::Constructor(_, fields) => fields,
            Pattern::Int(_) | Pattern::I64(_) | Pattern::Default => &mut [],
        }
    }
}

impl Command {
    /// The bindings of a `let` or `let rec`, and its body.
    pub fn group(&self) -> Option<(&[Binding], CommandId)> {
        match self {
            Command::Let(binding, body) => Some((std::slice::from_ref(binding), *body)),
            Command::LetRec(bindings, body) => Some((bindings, *body)),
            Command::Jump(..) | Command::Case(..) | Command::Force(..) | Command::Raise(_) | Command::Catch(_) => None,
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
            Command::Jump(..) | Command::Case(..) | Command::Force(..) | Command::Raise(_) | Command::Catch(_) => {
                &mut []
            }
        }
    }

    /// The arms of a `case`; none for another command.
    pub fn arms(&self) -> &[Arm] {
        if let Command::Case(_, arms) = self { arms } else { &[] }
    }

    /// The same, to change.
    pub fn arms_mut(&mut self) -> &mut [Arm] {
        if let Command::Case(_, arms) = self { arms } else { &mut [] }
    }

    /// The target of a jump.
    pub fn target(&self) -> Option<Var> {
        if let Command::Jump(target, _) = self { Some(*target) } else { None }
    }

    /// The arguments of a jump; none for another command.
    pub fn arguments(&self) -> &[Atom] {
        if let Command::Jump(_, arguments) = self { arguments } else { &[] }
    }

    /// The commands directly inside this one, in the order of the text.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = CommandId> {
        let definitions = self.bindings().iter().filter_map(|binding| binding.value.code()).map(|(_, body)| body);
        let arms = self.arms().iter().map(|arm| arm.body);
        let body = self.group().map(|(_, body)| body);
        definitions.chain(arms).chain(body)
    }

    /// Visits each variable that this command uses outside its children.
    #[inline]
    pub fn for_each_use(&self, mut visit: impl FnMut(Var)) {
        match self {
            Command::Jump(target, arguments) => {
                visit(*target);
                visit_variables(arguments, &mut visit);
            }
            Command::Let(binding, _) => visit_variables(binding.value.atoms(), &mut visit),
            Command::LetRec(bindings, _) => {
                for binding in bindings {
                    visit_variables(binding.value.atoms(), &mut visit);
                }
            }
            Command::Case(atom, _) | Command::Raise(atom) => visit_variables(&[*atom], &mut visit),
            Command::Force(thunk, next) => {
                visit_variables(&[*thunk], &mut visit);
                visit(*next);
            }
            Command::Catch(variables) => {
                for &var in variables {
                    visit(var);
                }
            }
        }
    }

    /// How many times this command uses a variable outside its children.
    pub fn count_uses(&self, var: Var) -> u32 {
        let mut count = 0;
        self.for_each_use(|used| count += u32::from(used == var));
        count
    }

    /// Replaces the variables that this command uses outside its children. Where only a variable may stand, a
    /// replacement of another kind is ignored.
    pub fn substitute(&mut self, mut replacement: impl FnMut(Var) -> Atom) {
        let replacement = &mut replacement;
        match self {
            Command::Jump(target, arguments) => {
                substitute_variable(target, replacement);
                substitute_atoms(arguments, replacement);
            }
            Command::Let(..) | Command::LetRec(..) => {
                for binding in self.bindings_mut() {
                    substitute_atoms(binding.value.atoms_mut(), replacement);
                }
            }
            Command::Case(atom, _) | Command::Raise(atom) => *atom = atom.substitute(replacement),
            Command::Force(thunk, next) => {
                substitute_variable(next, replacement);
                *thunk = thunk.substitute(replacement);
            }
            Command::Catch(variables) => {
                for var in variables {
                    substitute_variable(var, replacement);
                }
            }
        }
    }

    /// Visits each variable that this command binds outside its children, to change it.
    #[doc(hidden)]
    pub fn for_each_binder_mut(&mut self, mut visit: impl FnMut(&mut Var)) {
        for binding in self.bindings_mut() {
            visit(&mut binding.var);
            if let Some((parameters, _)) = binding.value.code_mut() {
                for parameter in parameters {
                    visit(parameter);
                }
            }
        }
        for arm in self.arms_mut() {
            for field in arm.pattern.fields_mut() {
                visit(field);
            }
        }
    }

    /// Visits the link to each child, in the order of the text, to change it.
    #[doc(hidden)]
    pub fn for_each_child_mut(&mut self, mut visit: impl FnMut(&mut CommandId)) {
        for binding in self.bindings_mut() {
            if let Some((_, body)) = binding.value.code_mut() {
                visit(body);
            }
        }
        match self {
            Command::Let(_, body) | Command::LetRec(_, body) => visit(body),
            Command::Case(_, arms) => {
                for arm in arms {
                    visit(&mut arm.body);
                }
            }
            Command::Jump(..) | Command::Force(..) | Command::Raise(_) | Command::Catch(_) => {}
        }
    }
}

#[inline]
fn visit_variables(atoms: &[Atom], visit: &mut impl FnMut(Var)) {
    for atom in atoms {
        if let Some(var) = atom.var() {
            visit(var);
        }
    }
}

fn substitute_variable(var: &mut Var, replacement: &mut impl FnMut(Var) -> Atom) {
    if let Some(replaced) = replacement(*var).var() {
        *var = replaced;
    }
}

fn substitute_atoms(atoms: &mut [Atom], replacement: &mut impl FnMut(Var) -> Atom) {
    for atom in atoms {
        *atom = atom.substitute(&mut *replacement);
    }
}

impl Program {
    /// A command and all that are inside it, in the order of the text.
    pub fn descendants(&self, id: CommandId) -> impl Iterator<Item = CommandId> {
        // Every analysis walks the program with this, so the first child, often the only one, skips the stack.
        let mut first_child = Some(id);
        let mut pending = Vec::new();
        std::iter::from_fn(move || {
            let id = first_child.take().or_else(|| pending.pop())?;
            let mut add_earlier_child = |child| {
                if let Some(later) = first_child.replace(child) {
                    pending.push(later);
                }
            };
            match &self[id] {
                Command::Let(binding, body) => {
                    add_earlier_child(*body);
                    if let Some((_, definition)) = binding.value.code() {
                        add_earlier_child(definition);
                    }
                }
                Command::LetRec(bindings, body) => {
                    add_earlier_child(*body);
                    for (_, definition) in bindings.iter().rev().filter_map(|binding| binding.value.code()) {
                        add_earlier_child(definition);
                    }
                }
                Command::Case(_, arms) => {
                    for arm in arms.iter().rev() {
                        add_earlier_child(arm.body);
                    }
                }
                Command::Jump(..) | Command::Force(..) | Command::Raise(_) | Command::Catch(_) => {}
            }
            Some(id)
        })
    }

    /// A command, and then the body of each `let` in turn, ending with the first command that is not a `let`.
    pub fn spine(&self, id: CommandId) -> impl Iterator<Item = CommandId> {
        std::iter::successors(Some(id), |&id| self[id].group().map(|(_, body)| body))
    }

    /// The program's commands, in the order of the text. The list does not borrow the program, which can be rewritten
    /// while it is read.
    pub fn commands(&self) -> Vec<CommandId> {
        let mut commands = Vec::with_capacity(self.command_count());
        commands.extend(self.descendants(self.root()));
        commands
    }

    /// The number of commands.
    pub fn size(&self) -> usize {
        self.descendants(self.root()).count()
    }

    /// The number of commands in the tree at `id`. Counting stops at `limit + 1`, which bounds the cost.
    pub fn size_up_to(&self, id: CommandId, limit: usize) -> usize {
        self.descendants(id).take(limit.saturating_add(1)).count()
    }
}
