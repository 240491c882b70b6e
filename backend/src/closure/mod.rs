//! Closure conversion: what each continuation becomes, which objects are static, and what the others hold.
//!
//! The program is not rewritten. The result is a [`Plan`], which lowering follows. Locals are blocks or return addresses,
//! and so need no object. `captures` finds what the rest need from outside, and from that, which can be static or lifted.

mod captures;
mod singles;
#[cfg(test)]
mod tests;

use crate::shape::is_erased;
use cranelift_entity::{EntitySet, SecondaryMap};
use kontra_cps::analysis::Occurrences;
use kontra_cps::support::unknown_variant;
use kontra_cps::{CommandId, Hint, Operand, Program, Value, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// What a variable is at run time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Role {
    /// A value that is computed: a parameter, a field, a result, or an object on the heap.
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

impl Role {
    /// Whether it is a label or a return address. Those belong to one function's frame, and are never passed as values.
    pub(crate) fn is_local(self) -> bool {
        matches!(self, Role::Label | Role::Return)
    }
}

/// The parameters and the body of a continuation or a thunk.
#[derive(Clone, Copy)]
pub(crate) struct Code<'a> {
    pub(crate) parameters: &'a [Var],
    pub(crate) body: CommandId,
}

/// How a program's variables are represented.
pub(crate) struct Plan<'a> {
    pub(crate) program: &'a Program,
    is_pure: bool,
    occurrences: Occurrences,
    objects: Vec<Var>,
    roles: SecondaryMap<Var, Role>,
    /// What each continuation and thunk needs from outside. It is `None` for one that has not been analysed yet.
    free: SecondaryMap<Var, Option<Vec<Var>>>,
    /// What the bodies of some `let`s need.
    needs_after: FxHashMap<CommandId, Vec<Var>>,
    singles: FxHashSet<Var>,
}

impl<'a> Plan<'a> {
    /// Plans an erased program, given its locals, and whether it was pure when it was checked.
    pub(crate) fn new(program: &'a Program, locals: &EntitySet<Var>, is_pure: bool) -> Self {
        let occurrences = Occurrences::of(program);
        let bindings = occurrences.commands().iter().flat_map(|&id| program[id].bindings());
        let objects = bindings.filter(|binding| is_object(&binding.value)).map(|binding| binding.var).collect();

        // If the program does not end by returning, `k` is a closure of the runtime's.
        let mut roles = SecondaryMap::new();
        roles[program.halt()] = Role::Static;
        for local in locals.iter() {
            roles[local] = if occurrences.binder(local).is_some() { Role::Label } else { Role::Return };
        }

        let free = SecondaryMap::new();
        let mut plan = Self {
            program,
            is_pure,
            occurrences,
            objects,
            roles,
            free,
            needs_after: FxHashMap::default(),
            singles: FxHashSet::default(),
        };
        plan.find_captures();
        plan.singles = plan.find_singles();
        plan
    }

    pub(crate) fn is_pure(&self) -> bool {
        self.is_pure
    }

    /// Whether a double always equals a number of single precision.
    pub(crate) fn is_single(&self, var: Var) -> bool {
        self.singles.contains(&var)
    }

    pub(crate) fn role(&self, var: Var) -> Role {
        self.roles[var]
    }

    /// The variables that are bound to continuations, thunks and constructors, in the order of the text.
    pub(crate) fn objects(&self) -> &[Var] {
        &self.objects
    }

    /// What a `let` or a `let rec` binds a variable to.
    pub(crate) fn definition(&self, var: Var) -> Option<&'a Value> {
        self.occurrences.definition(self.program, var)
    }

    /// The code of a variable that is bound to a continuation or a thunk.
    pub(crate) fn code(&self, var: Var) -> Option<Code<'a>> {
        let (parameters, body) = self.definition(var)?.code()?;
        Some(Code { parameters, body })
    }

    /// The body of a continuation or a thunk. The program's root goes by the name of `k`.
    pub(crate) fn body(&self, var: Var) -> CommandId {
        if var == self.program.halt() {
            return self.program.root();
        }
        self.code(var).expect("the variable is bound to code").body
    }

    pub(crate) fn is_thunk(&self, var: Var) -> bool {
        matches!(self.definition(var), Some(Value::Thunk(..)))
    }

    /// Whether it is a thunk that the collector may reset. Only in a pure program would it get the same value again.
    pub(crate) fn is_weak(&self, var: Var) -> bool {
        self.is_pure && self.is_thunk(var) && self.program.hint(var) == Some(Hint::Weak)
    }

    /// Whether it is a continuation whose every use is a jump to it. Its closure, if it has one, needs no code.
    pub(crate) fn is_only_called(&self, var: Var) -> bool {
        matches!(self.definition(var), Some(Value::Continuation(..))) && !self.occurrences.escapes(var)
    }

    /// Whether a continuation or a thunk returns through the stack, and so may have frames under its own.
    pub(crate) fn has_return_address(&self, var: Var) -> bool {
        self.code(var).and_then(|code| code.parameters.last()).is_some_and(|&last| self.role(last) == Role::Return)
    }

    /// Whether it is a thunk whose code updates it. The runtime updates a weak one, and one that returns through the heap.
    pub(crate) fn updates_itself(&self, var: Var) -> bool {
        self.is_thunk(var) && self.has_return_address(var) && !self.is_weak(var)
    }

    /// How many times a variable is used.
    pub(crate) fn uses(&self, var: Var) -> u32 {
        self.occurrences.uses(var)
    }

    /// The dynamic variables that a continuation or a thunk needs from outside. The raw ones come first, as they do
    /// in an object.
    pub(crate) fn free(&self, var: Var) -> &[Var] {
        self.free[var].as_deref().unwrap_or(&[])
    }

    /// The parameters of a continuation or a thunk that are passed at run time.
    pub(crate) fn passed_parameters(&self, var: Var) -> impl Iterator<Item = Var> {
        let parameters = self.code(var).map_or(&[][..], |code| code.parameters);
        parameters.iter().copied().filter(|&parameter| self.is_passed(Operand::Var(parameter)))
    }

    /// Whether a parameter or an argument is passed at run time.
    pub(crate) fn is_passed(&self, operand: Operand) -> bool {
        let is_local = matches!(operand, Operand::Var(var) if self.role(var).is_local());
        !is_local && !is_erased(self.program, operand)
    }

    /// The variables that become functions of the object file, in the order of the text. The root comes last.
    pub(crate) fn functions(&self) -> Vec<Var> {
        let mut functions = Vec::new();
        for &var in self.objects() {
            if self.code(var).is_some() && self.role(var) != Role::Label {
                functions.push(var);
            }
        }
        functions.push(self.program.halt());
        functions
    }

    /// What one of the [`functions`](Self::functions) takes. A closure or a thunk takes itself and then its
    /// parameters. A lifted function takes its parameters and then its free variables.
    pub(crate) fn inputs(&self, function: Var) -> Vec<Var> {
        if function == self.program.halt() {
            return Vec::new();
        }
        let parameters = self.passed_parameters(function);
        if self.role(function) == Role::Lifted {
            parameters.chain(self.free(function).iter().copied()).collect()
        } else {
            std::iter::once(function).chain(parameters).collect()
        }
    }
}

/// Whether a definition makes an object, rather than computes a result.
fn is_object(value: &Value) -> bool {
    match value {
        Value::Continuation(..) | Value::Thunk(..) | Value::Construct(..) => true,
        Value::Primitive(..) | Value::Foreign(..) => false,
        _ => unknown_variant(value),
    }
}
