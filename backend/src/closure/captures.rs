//! Finds what each continuation and thunk needs from outside, and so which objects can be static and which functions
//! can be lifted.
//!
//! These *needs* are not quite the free variables of the text, because they depend on roles:
//!
//! - A static object, a return address, a token and a witness are not needed, since they take no register.
//! - A jump to a label or a lifted function needs whatever that needs.
//!
//! Roles depend on needs in turn, so both are found in one walk, which decides each group before it reads the group's
//! scope. Inside a group its members are not decided yet, so there a member stands for whatever it will turn out to
//! need. A last step replaces those stand-ins.

use super::{Plan, Role, is_object};
use crate::contract::REGISTER_ARGUMENTS;
use crate::shape::{is_erased, is_uniform};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Binding, Command, CommandId, Operand, Type, Value, Var};
use rustc_hash::FxHashSet;
use std::mem;

/// A function with at most this many needs is always lifted, since its closure would be an argument too.
const ALWAYS_LIFTED_NEEDS: usize = 1;
/// A function with more needs than this is never lifted. Each caller would have to keep them all alive, and a
/// stand-in among them may yet turn into several.
const MAX_LIFTED_NEEDS: usize = 3;

/// The most needs that are recorded after an operation on `int`s. The bound keeps a long chain of those linear.
const MAX_RECORDED_NEEDS: usize = 24;

type Needs = FxHashSet<Var>;

impl Plan<'_> {
    /// Fills in `free`, and gives `Static` and `Lifted` roles to some of the objects that are still `Dynamic`.
    pub(super) fn find_captures(&mut self) {
        self.take_top_level_off_heap();
        self.analyse_command(self.program.root());
        self.replace_stand_ins();
    }

    /// The dynamic variables that a command needs, raw ones first.
    pub(crate) fn live(&self, id: CommandId) -> Vec<Var> {
        let mut needs = Needs::default();
        self.add_needs_of_command(id, &mut needs);
        self.resolve(Vec::from_iter(needs))
    }

    /// The dynamic variables that the body of a `let` needs, if it binds a primitive on `int`s, and they are few.
    pub(crate) fn few_live_after(&self, id: CommandId) -> Option<Vec<Var>> {
        Some(self.resolve(self.needs_after.get(&id)?.clone()))
    }

    /// What the program binds before it has any dynamic variable is closed, and is made only once. So even a thunk can
    /// be static there.
    fn take_top_level_off_heap(&mut self) {
        let program = self.program;
        for id in program.spine(program.root()) {
            for binding in program[id].bindings() {
                let var = binding.var;
                if !is_object(&binding.value) {
                    let is_needed = self.uses(var) > 0 && !is_erased(program, Operand::Var(var));
                    if is_needed {
                        return;
                    }
                } else if self.role(var) == Role::Dynamic {
                    self.take_off_heap(var);
                    self.free[var] = Some(Vec::new());
                }
            }
        }
    }

    /// Makes an object that need not be allocated `Lifted` if it is only called, and otherwise `Static`.
    fn take_off_heap(&mut self, var: Var) {
        debug_assert_eq!(self.role(var), Role::Dynamic);
        self.roles[var] = if self.is_only_called(var) { Role::Lifted } else { Role::Static };
    }

    /// Decides every group in a command, and gives the command's needs.
    fn analyse_command(&mut self, mut id: CommandId) -> Needs {
        let program = self.program;

        // Go down the chain of `let`s in a loop, since it may be very long.
        let mut lets = Vec::new();
        while let Some((bindings, body)) = program[id].group() {
            self.analyse_group(bindings);
            lets.push(id);
            id = body;
        }

        // Join the arms, if there are any. Adding the smaller set to the larger keeps deep nesting cheap.
        let mut needs = Needs::default();
        for arm in program[id].children() {
            let mut other = ensure_sufficient_stack(|| self.analyse_command(arm));
            if other.len() > needs.len() {
                mem::swap(&mut other, &mut needs);
            }
            needs.extend(other);
        }

        // Needs flow backwards, from the last command up through the `let`s.
        self.step_back(id, &mut needs);
        for &id in lets.iter().rev() {
            if needs.len() <= MAX_RECORDED_NEEDS && binds_int_primitive(&program[id]) {
                self.needs_after.insert(id, needs.iter().copied().collect());
            }
            self.step_back(id, &mut needs);
        }
        needs
    }

    /// Finds the needs of the members of a `let` or a `let rec`, and takes them all off the heap if it can.
    fn analyse_group(&mut self, bindings: &[Binding]) {
        let mut needs_of_members = Vec::with_capacity(bindings.len());
        for binding in bindings {
            needs_of_members.push(self.analyse_definition(binding));
        }

        let undecided = || bindings.iter().map(|binding| binding.var).filter(|&var| self.role(var) == Role::Dynamic);
        let mut needs_of_group: Needs = needs_of_members.iter().flatten().copied().collect();
        for var in undecided() {
            needs_of_group.remove(&var);
        }
        let is_constant = needs_of_group.is_empty() && undecided().all(|var| self.can_be_shared(var));
        let is_lifted = undecided().all(|var| self.is_worth_lifting(var, needs_of_group.len()));

        for (binding, needs) in bindings.iter().zip(needs_of_members) {
            if self.role(binding.var) == Role::Dynamic && (is_constant || is_lifted) {
                self.take_off_heap(binding.var);
            }
            if binding.value.code().is_some() {
                self.free[binding.var] = Some(Vec::from_iter(needs));
            }
        }
    }

    /// Decides every group in a definition, and gives the definition's needs.
    fn analyse_definition(&mut self, binding: &Binding) -> Needs {
        let Some((parameters, body)) = binding.value.code() else {
            let mut needs = Needs::default();
            for var in binding.value.atoms().iter().filter_map(|atom| atom.var()) {
                self.add_needs_of_use(var, &mut needs);
            }
            return needs;
        };
        let mut needs = ensure_sufficient_stack(|| self.analyse_command(body));
        for parameter in parameters {
            needs.remove(parameter);
        }
        needs.remove(&binding.var);
        needs
    }

    /// Whether one static object can do for every run of a closed binding. A thunk cannot, since it would keep its
    /// value alive from one run to the next.
    fn can_be_shared(&self, var: Var) -> bool {
        matches!(self.definition(var), Some(Value::Continuation(..) | Value::Construct(..)))
    }

    /// Whether passing a function's needs as arguments is cheaper than making its closure.
    fn is_worth_lifting(&self, var: Var, needs: usize) -> bool {
        if !self.is_only_called(var) {
            return false;
        }
        // The last parameter is usually a return address, which takes no register.
        let parameters = self.code(var).map_or(0, |code| code.parameters.len());
        let fits_registers = parameters + needs <= REGISTER_ARGUMENTS + 1;
        needs <= ALWAYS_LIFTED_NEEDS || (needs <= MAX_LIFTED_NEEDS && fits_registers)
    }

    /// Adds what one use of a variable needs.
    fn add_needs_of_use(&self, var: Var, needs: &mut Needs) {
        match (self.role(var), &self.free[var]) {
            (Role::Static | Role::Return, _) => {}
            (Role::Label | Role::Lifted, Some(free)) => needs.extend(free),
            // The use is inside the variable's own group, so the variable is a stand-in.
            (Role::Label | Role::Lifted, None) => {
                needs.insert(var);
            }
            (Role::Dynamic, _) => {
                if !is_erased(self.program, Operand::Var(var)) {
                    needs.insert(var);
                }
            }
        }
    }

    /// Turns the needs of a command's body or arms into the needs of the command. Its group must be decided.
    fn step_back(&self, id: CommandId, needs: &mut Needs) {
        let command = &self.program[id];
        command.for_each_use(|var| self.add_needs_of_use(var, needs));

        // A closure takes what it needs when it is made. A label or a lifted function takes it when it is used, but in
        // a group its needs may have stand-ins for the other members, which go out of scope here.
        let bindings = command.bindings();
        for binding in bindings {
            if self.role(binding.var) == Role::Dynamic || bindings.len() > 1 {
                needs.extend(self.free(binding.var));
            }
        }

        for binding in bindings {
            needs.remove(&binding.var);
        }
        if let Command::Case(_, arms) = command {
            for field in arms.iter().flat_map(|arm| arm.pattern.fields()) {
                needs.remove(field);
            }
        }
    }

    /// Adds the needs of a command whose groups are all decided.
    fn add_needs_of_command(&self, id: CommandId, needs: &mut Needs) {
        let command = &self.program[id];
        if let Some((_, body)) = command.group() {
            ensure_sufficient_stack(|| self.add_needs_of_command(body, needs));
        } else {
            for arm in command.children() {
                ensure_sufficient_stack(|| self.add_needs_of_command(arm, needs));
            }
        }
        self.step_back(id, needs);
    }

    /// Replaces each stand-in by what it turned out to need, so that `free` lists only dynamic variables.
    fn replace_stand_ins(&mut self) {
        for &var in &self.objects {
            let Some(needs) = &self.free[var] else { continue };
            let mut resolved = self.resolve(needs.clone());
            // A closure is given itself when it is called, so it need not hold itself.
            resolved.retain(|&held| held != var);
            self.free[var] = Some(resolved);
        }
    }

    /// The dynamic variables that some needs come to, once every role is known. The raw ones come first.
    fn resolve(&self, mut worklist: Vec<Var>) -> Vec<Var> {
        let mut expanded = FxHashSet::default();
        let mut dynamic = Vec::new();
        while let Some(var) = worklist.pop() {
            match self.role(var) {
                Role::Dynamic => dynamic.push(var),
                Role::Label | Role::Lifted => {
                    if expanded.insert(var) {
                        worklist.extend(self.free(var));
                    }
                }
                Role::Static | Role::Return => {}
            }
        }
        dynamic.sort_unstable_by_key(|&var| (is_uniform(self.program, var), var));
        dynamic.dedup();
        dynamic
    }
}

fn binds_int_primitive(command: &Command) -> bool {
    let Command::Let(Binding { value: Value::Primitive(primitive, _), .. }, _) = command else { return false };
    *primitive.result() == Type::Int || primitive.parameters().first() == Some(&Type::Int)
}
