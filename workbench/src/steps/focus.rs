//! Finds the command that runs next, and the context around it.

use cranelift_entity::SecondaryMap;
use kontra_cps::support::{name_variables, unknown_variant};
use kontra_cps::{Command, CommandId, Primitive, Program, Value, Var};
use rustc_hash::FxHashMap;

/// A term, divided into its redex and its evaluation context.
pub(super) struct Focus {
    /// The command that runs next.
    pub(super) redex: CommandId,
    /// The `let`s that evaluation has passed, in that order. They bind only values, and serve as the heap.
    pub(super) heap: Vec<CommandId>,
    /// The `force`s and `catch`es that are under way, the innermost last.
    pub(super) frames: Vec<Frame>,
    /// The `let` of each variable on the heap.
    binders: FxHashMap<Var, CommandId>,
    names: SecondaryMap<Var, String>,
}

/// A thunk, or the body of a `catch`, that is being rewritten where it is bound.
pub(super) struct Frame {
    /// The `force` or the `catch` that waits for it.
    pub(super) caller: CommandId,
    /// Its variable.
    pub(super) var: Var,
    /// The `let` that binds it.
    pub(super) binder: CommandId,
    /// The parameter to which it returns.
    pub(super) result: Var,
    pub(super) body: CommandId,
}

impl Focus {
    pub(super) fn of(term: &Program) -> Self {
        let mut focus = Self {
            redex: term.root(),
            heap: Vec::new(),
            frames: Vec::new(),
            binders: FxHashMap::default(),
            names: name_variables(term),
        };
        loop {
            if let Some((bindings, body)) = term[focus.redex].group()
                && bindings.iter().all(|binding| is_value(&binding.value))
            {
                for binding in bindings {
                    focus.binders.insert(binding.var, focus.redex);
                }
                focus.heap.push(focus.redex);
                focus.redex = body;
            } else if let Some(frame) = focus.frame_at(term, focus.redex) {
                focus.redex = frame.body;
                focus.frames.push(frame);
            } else {
                return focus;
            }
        }
    }

    /// The definition inside which evaluation goes on, if a command waits for one.
    fn frame_at(&self, term: &Program, caller: CommandId) -> Option<Frame> {
        let var = if let Command::Force(thunk, _) = term[caller]
            && !thunk.ready
        {
            thunk.var()?
        } else {
            term[caller].as_catch()?.body
        };
        let binder = *self.binders.get(&var)?;

        // A thunk that is already running needs its own value, so there is nowhere to go on.
        if self.frames.iter().any(|frame| frame.var == var) {
            return None;
        }
        // A function may be rewritten in place only if nothing else can call it: its whole scope is this `catch`.
        let is_private = matches!(term[binder], Command::Let(_, scope) if scope == caller);
        if term[caller].as_catch().is_some() && !is_private {
            return None;
        }

        let (parameters, body) = self.definition(term, var)?.code()?;
        Some(Frame { caller, var, binder, result: *parameters.last()?, body })
    }

    /// What a variable on the heap is bound to.
    pub(super) fn definition<'p>(&self, term: &'p Program, var: Var) -> Option<&'p Value> {
        let bindings = term[*self.binders.get(&var)?].bindings();
        bindings.iter().find(|binding| binding.var == var).map(|binding| &binding.value)
    }

    /// A variable's name, as the term is printed.
    pub(super) fn name(&self, var: Var) -> &str {
        &self.names[var]
    }

    /// Whether a thunk that is running is a member of a recursive group.
    pub(super) fn is_in_recursive_thunk(&self, term: &Program) -> bool {
        self.frames.iter().any(|frame| matches!(term[frame.binder], Command::LetRec(..)))
    }
}

/// Whether a binding has no work to do. A token has no literal, so the binding that makes one stands for it.
fn is_value(value: &Value) -> bool {
    match value {
        Value::Continuation(..) | Value::Thunk(..) | Value::Construct(..) => true,
        Value::Primitive(primitive, _) => matches!(primitive, Primitive::World | Primitive::WorldAssume),
        Value::Foreign(..) => false,
        _ => unknown_variant(value),
    }
}
