//! Closure conversion: what each continuation becomes, which objects are static, and what the others hold.

use crate::shape::is_erased;
use cranelift_entity::{EntitySet, SecondaryMap};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::*;
use rustc_hash::FxHashSet;

pub(crate) const REGISTER_ARGUMENTS: usize = 6;

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Role {
    /// A parameter, a field or a result, or an object on the heap.
    #[default]
    Dynamic,
    /// A block of the function that binds it.
    Label,
    /// A function that is only ever called, and takes its free variables as more arguments.
    Lifted,
    /// An object in the executable's data.
    Static,
    /// The return address of the function that binds it.
    Return,
}

pub(crate) struct Plan<'a> {
    pub(crate) program: &'a Program,
    /// Whether calls return in order, so that frames can be on the stack.
    pub(crate) is_bracketed: bool,
    /// Continuations, thunks and constructors, in the order of the text.
    pub(crate) objects: Vec<Var>,
    pub(crate) values: SecondaryMap<Var, Option<&'a Value>>,
    pub(crate) roles: SecondaryMap<Var, Role>,
    pub(crate) uses: SecondaryMap<Var, u32>,
    /// The variables that are used other than as the target of a jump.
    pub(crate) escaping: EntitySet<Var>,
    /// The constructors whose objects a major collection drops.
    pub(crate) weak: Vec<ConstructorId>,
    /// The dynamic variables that each continuation and thunk needs from outside.
    free: SecondaryMap<Var, Option<Vec<Var>>>,
}

type Set = FxHashSet<Var>;

impl<'a> Plan<'a> {
    pub(crate) fn new(program: &'a Program, weak: Vec<ConstructorId>) -> Self {
        let brackets = Brackets::of(program);
        let (objects, values, roles, uses, escaping, free) = Default::default();
        let mut plan =
            Self { program, is_bracketed: brackets.is_some(), objects, values, roles, uses, escaping, weak, free };
        plan.survey();
        match brackets {
            Some(brackets) => plan.assign_locals(&brackets),
            None => plan.find_labels(),
        }
        plan.find_top_level();
        plan.free_in(program.root());
        plan.complete();
        plan
    }

    fn survey(&mut self) {
        for id in self.program.commands() {
            let mut is_target = matches!(self.program[id], Command::Jump(..));
            self.program[id].for_each_use(|var| {
                self.uses[var] += 1;
                if !std::mem::take(&mut is_target) {
                    self.escaping.insert(var);
                }
            });
            for Binding { var, value, .. } in self.program[id].bindings() {
                if matches!(value, Value::Continuation(..) | Value::Thunk(..) | Value::Construct(..)) {
                    self.objects.push(*var);
                    self.values[*var] = Some(value);
                }
            }
        }
    }

    pub(crate) fn code(&self, var: Var) -> Option<(&'a [Var], CommandId)> {
        self.values[var]?.code()
    }

    pub(crate) fn is_thunk(&self, var: Var) -> bool {
        matches!(self.values[var], Some(Value::Thunk(..)))
    }

    /// Whether it is a continuation whose every use is a jump.
    pub(crate) fn is_only_called(&self, var: Var) -> bool {
        matches!(self.values[var], Some(Value::Continuation(..))) && !self.escaping.contains(var)
    }

    fn assign_locals(&mut self, brackets: &Brackets) {
        self.roles[self.program.halt()] = Role::Return;
        for &var in &self.objects {
            if brackets.is_local(var) {
                self.roles[var] = Role::Label;
            } else if let Some(([.., last], _)) = self.code(var) {
                self.roles[*last] = Role::Return;
            }
        }
    }

    /// With frames on the heap, a label is a continuation that only its own function jumps to. Each that turns out not
    /// to be one is a new function, so the search repeats, and gives up on a long chain of such surprises.
    fn find_labels(&mut self) {
        let (program, top) = (self.program, self.program.halt());
        self.roles[top] = Role::Static;
        let mut labels: Set = self.objects.iter().copied().filter(|&var| self.is_only_called(var)).collect();
        for _ in 0..16 {
            let (count, mut owners) = (labels.len(), SecondaryMap::<Var, Var>::with_default(top));
            let mut pending = vec![(program.root(), top)];
            while let Some((id, owner)) = pending.pop() {
                program[id].for_each_use(|var| _ = owners[var] != owner && labels.remove(&var));
                let mut bindings = program[id].bindings().iter().filter(|binding| binding.value.code().is_some());
                for child in program[id].children() {
                    let var = bindings.next().map(|binding| binding.var).inspect(|&var| owners[var] = owner);
                    pending.push((child, var.filter(|var| !labels.contains(var)).unwrap_or(owner)));
                }
            }
            if labels.len() == count {
                return labels.into_iter().for_each(|var| self.roles[var] = Role::Label);
            }
        }
    }

    /// What the program binds before it has any dynamic variable is closed, and is made only once.
    fn find_top_level(&mut self) {
        let mut id = self.program.root();
        while let Some((bindings, body)) = self.program[id].group() {
            for &Binding { var, .. } in bindings {
                if self.values[var].is_none() && !is_erased(self.program, Operand::Var(var)) && self.uses[var] > 0 {
                    return;
                } else if self.values[var].is_some() && self.roles[var] == Role::Dynamic {
                    self.roles[var] = if self.is_only_called(var) { Role::Lifted } else { Role::Static };
                    self.free[var] = Some(Vec::new());
                }
            }
            id = body;
        }
    }

    /// Adds what a use of `var` keeps alive. Inside its own group that is not known yet, and `var` stands for it.
    fn mention(&self, var: Var, set: &mut Set) {
        match (self.roles[var], &self.free[var]) {
            (Role::Static | Role::Return, _) => {}
            (Role::Label | Role::Lifted, Some(free)) => set.extend(free),
            _ => set.extend((!is_erased(self.program, Operand::Var(var))).then_some(var)),
        }
    }

    fn free_in(&mut self, mut id: CommandId) -> Set {
        let program = self.program;
        let mut spine = Vec::new();
        while let Some((bindings, body)) = program[id].group() {
            self.group(bindings);
            spine.push(id);
            id = body;
        }
        let mut set = Set::default();
        for child in program[id].children() {
            let mut inner = ensure_sufficient_stack(|| self.free_in(child));
            if inner.len() > set.len() {
                std::mem::swap(&mut inner, &mut set);
            }
            set.extend(inner);
        }
        std::iter::once(id).chain(spine.into_iter().rev()).for_each(|id| self.step_back(id, &mut set));
        set
    }

    /// From what is live in a command's continuations to what is live before it.
    fn step_back(&self, id: CommandId, set: &mut Set) {
        let command = &self.program[id];
        command.for_each_use(|var| self.mention(var, set));
        // One member of a group stands for the others that it jumps to, so their needs are added here.
        let is_group = command.bindings().len() > 1;
        for binding in command.bindings().iter().filter(|binding| is_group || self.roles[binding.var] == Role::Dynamic)
        {
            set.extend(self.free[binding.var].iter().flatten());
        }
        command.bindings().iter().for_each(|binding| _ = set.remove(&binding.var));
        if let Command::Case(_, arms) = command {
            arms.iter().flat_map(|arm| arm.pattern.fields()).for_each(|field| _ = set.remove(field));
        }
    }

    fn group(&mut self, bindings: &[Binding]) {
        let mut sets = Vec::new();
        for Binding { var, value, .. } in bindings {
            let mut set = Set::default();
            value.atoms().iter().filter_map(|atom| atom.var()).for_each(|var| self.mention(var, &mut set));
            if let Some((parameters, body)) = value.code() {
                set = ensure_sufficient_stack(|| self.free_in(body));
                parameters.iter().chain([var]).for_each(|bound| _ = set.remove(bound));
            }
            sets.push(set);
        }
        let members = || bindings.iter().map(|binding| binding.var).filter(|&var| self.roles[var] == Role::Dynamic);
        let mut outside: Set = sets.iter().flatten().copied().collect();
        members().for_each(|var| _ = outside.remove(&var));
        let is_closed = outside.is_empty() && members().all(|var| self.values[var].is_some() && !self.is_thunk(var));
        // A few more arguments are cheaper than a closure. Members of enclosing groups may yet stand for several.
        let fits = |var| {
            self.code(var).is_some_and(|(parameters, _)| parameters.len() + outside.len() <= REGISTER_ARGUMENTS + 1)
        };
        let lifts =
            members().all(|var| self.is_only_called(var) && (outside.len() <= 1 || outside.len() <= 3 && fits(var)));
        for (&Binding { var, .. }, set) in bindings.iter().zip(sets) {
            if self.roles[var] == Role::Dynamic && (is_closed || lifts) {
                self.roles[var] = if self.is_only_called(var) { Role::Lifted } else { Role::Static };
            }
            self.free[var] = self.code(var).map(|_| set.into_iter().collect());
        }
    }

    /// Resolves the members that stood for their free variables.
    fn complete(&mut self) {
        for index in 0..self.objects.len() {
            let var = self.objects[index];
            if let Some(free) = &self.free[var] {
                let mut resolved = self.resolve(free.iter().copied());
                resolved.retain(|&held| held != var);
                self.free[var] = Some(resolved);
            }
        }
    }

    fn resolve(&self, vars: impl Iterator<Item = Var>) -> Vec<Var> {
        let (mut pending, mut seen, mut found) = (Vec::from_iter(vars), Set::default(), Vec::new());
        while let Some(var) = pending.pop() {
            match self.roles[var] {
                Role::Dynamic => found.push(var),
                Role::Label | Role::Lifted if seen.insert(var) => pending.extend(self.free[var].iter().flatten()),
                _ => {}
            }
        }
        found.sort_unstable_by_key(|&var| (self.program.representation(var) == Representation::Word, var));
        found.dedup();
        found
    }

    /// The dynamic variables that a continuation or a thunk needs from outside, raw ones first.
    pub(crate) fn free(&self, var: Var) -> &[Var] {
        self.free[var].as_deref().unwrap_or(&[])
    }

    /// The dynamic variables that a command needs.
    pub(crate) fn live(&self, id: CommandId) -> Vec<Var> {
        fn walk(plan: &Plan, id: CommandId, set: &mut Set) {
            match plan.program[id].group() {
                Some((_, body)) => ensure_sufficient_stack(|| walk(plan, body, set)),
                None => {
                    plan.program[id].children().for_each(|child| ensure_sufficient_stack(|| walk(plan, child, set)))
                }
            }
            plan.step_back(id, set);
        }
        let mut set = Set::default();
        walk(self, id, &mut set);
        self.resolve(set.into_iter())
    }
}
