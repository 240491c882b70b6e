//! Reads the program once, for where each variable is bound, what each local is given, and which loops go round again.

use super::inputs::Input;
use crate::context::Context;
use cranelift_entity::{EntitySet, SecondaryMap};
use kontra_cps::analysis::Occurrences;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Atom, Binding, Command, CommandId, Effect, Operand, Pattern, Representation, Value, Var};

/// A set of the recursive groups around a command, with one bit for each depth of nesting.
pub(super) type Loops = u64;

pub(super) struct Survey<'c> {
    pub(super) context: &'c Context,
    pub(super) occurrences: Occurrences,
    /// The number of each command in the order of the text, from 1.
    pub(super) positions: SecondaryMap<CommandId, u32>,
    /// The position of the command that binds each variable. That of a free variable is 0.
    pub(super) bound_at: SecondaryMap<Var, u32>,
    /// How a variable can be bound again elsewhere, if it can.
    pub(super) recipes: SecondaryMap<Var, Option<Input>>,
    /// The loops around a command that it may call again.
    pub(super) continued: SecondaryMap<CommandId, Loops>,
    /// The loop that a `let rec` is. One that is nested too deeply is the empty set.
    pub(super) loops: SecondaryMap<CommandId, Loops>,
    /// The representations of what a local is given, where the text shows them.
    pub(super) received: SecondaryMap<Var, Option<Vec<Representation>>>,
    /// The locals that are always given one word that is not `lazy`, as the result of a thunk must be.
    pub(super) receives_value: EntitySet<Var>,
    /// The return parameters of thunks.
    pub(super) thunk_results: EntitySet<Var>,
    /// The loops that a use of a variable may call again.
    continued_by_use: SecondaryMap<Var, Loops>,
    count: u32,
}

impl<'c> Survey<'c> {
    pub(super) fn of(context: &'c Context) -> Self {
        let mut survey = Self {
            context,
            occurrences: Occurrences::of(context),
            positions: SecondaryMap::new(),
            bound_at: SecondaryMap::new(),
            recipes: SecondaryMap::new(),
            continued: SecondaryMap::new(),
            loops: SecondaryMap::new(),
            received: SecondaryMap::new(),
            receives_value: EntitySet::new(),
            thunk_results: EntitySet::new(),
            continued_by_use: SecondaryMap::new(),
            count: 0,
        };
        survey.visit(context.root(), 0);
        survey
    }

    /// Reads a command that is inside `depth` recursive groups, and gives those that it may call again.
    fn visit(&mut self, id: CommandId, depth: u32) -> Loops {
        let command = &self.context[id];
        self.count += 1;
        self.positions[id] = self.count;
        self.note_transfer(command);

        let mut continued = 0;
        if let Some((bindings, body)) = command.group() {
            self.visit_group(id, bindings, depth);
            continued = ensure_sufficient_stack(|| self.visit(body, depth));
        }
        for (index, arm) in command.arms().iter().enumerate() {
            for &field in arm.pattern.fields() {
                self.bound_at[field] = self.positions[id];
                // A second match would give the existentials other types.
                if !has_existentials(self.context, &arm.pattern) {
                    self.recipes[field] = Some(Input::Fields { case: id, arm: index });
                }
            }
            continued |= ensure_sufficient_stack(|| self.visit(arm.body, depth));
        }
        command.for_each_use(|var| continued |= self.continued_by_use[var]);
        self.continued[id] = continued;
        continued
    }

    fn visit_group(&mut self, id: CommandId, bindings: &[Binding], depth: u32) {
        let is_recursive = matches!(self.context[id], Command::LetRec(..));
        let own = if is_recursive { Loops::checked_shl(1, depth).unwrap_or(0) } else { 0 };
        self.loops[id] = own;
        let can_be_copied = bindings.iter().all(|binding| self.can_be_copied(binding));
        for binding in bindings {
            self.bound_at[binding.var] = self.positions[id];
            self.continued_by_use[binding.var] = own;
            if can_be_copied {
                self.recipes[binding.var] = Some(Input::Group(id));
            }
            self.note_receiver(binding);
        }

        let mut continued = 0;
        for binding in bindings {
            let Some((parameters, body)) = binding.value.code() else { continue };
            for &parameter in parameters {
                self.bound_at[parameter] = self.positions[id];
            }
            continued |= ensure_sufficient_stack(|| self.visit(body, depth + u32::from(is_recursive)));
        }
        for binding in bindings {
            self.continued_by_use[binding.var] = continued & !own;
        }
    }

    /// Whether making a binding a second time gives the same value.
    fn can_be_copied(&self, binding: &Binding) -> bool {
        if let Value::Primitive(primitive, _) = binding.value {
            return matches!(primitive.effect(), Effect::Cheap | Effect::Pure | Effect::Divides);
        }
        !matches!(binding.value, Value::Foreign(..)) && !self.context.is_local(binding.var)
    }

    /// Notes what the definition of a thunk or a label shows of the values that it receives.
    fn note_receiver(&mut self, binding: &Binding) {
        let context = self.context;
        if let Value::Thunk(result, _) = binding.value {
            self.receives_value.insert(result);
            self.thunk_results.insert(result);
        }
        if let Value::Continuation(parameters, body) = &binding.value
            && context.is_local(binding.var)
        {
            self.received[binding.var] = Some(parameters.iter().map(|&var| context.representation(var)).collect());
            if let Command::Case(scrutinee, arms) = &context[*body]
                && parameters[..].iter().map(|&var| Atom::from(var)).eq([*scrutinee])
                && arms.iter().any(|arm| matches!(arm.pattern, Pattern::Constructor(..) | Pattern::Int(_)))
            {
                self.receives_value.insert(binding.var);
            }
        }
    }

    /// Notes what a jump or a `force` shows of its continuation.
    fn note_transfer(&mut self, command: &Command) {
        let context = self.context;
        // A label is polymorphic, so one use says nothing of another. A return parameter has one type.
        if let Command::Jump(target, arguments) = command
            && context.is_local(*target)
            && self.occurrences.binder(*target).is_none()
        {
            self.received[*target] = Some(arguments.iter().map(|&atom| context.representation_of(atom)).collect());
            if let [argument] = arguments[..]
                && self.is_constructed(argument)
            {
                self.receives_value.insert(*target);
            }
        }
        let Command::Force(thunk, point) = *command else { return };
        let Some(label) = self.occurrences.continuation(context, point) else {
            self.receives_value.insert(point);
            return;
        };
        // The label's body runs only after this `force`, so its parameter is the thunk's value.
        let is_in_scope = thunk.var().is_none_or(|var| self.bound_at[var] < self.bound_at[point]);
        let is_plain = self.occurrences.binder(point).is_some_and(|id| matches!(context[id], Command::Let(..)));
        if self.occurrences.uses(point) == 1 && is_in_scope && is_plain {
            let value = label.parameters[0];
            self.recipes[value] = Some(Input::Forced { thunk, point, value });
        }
    }

    fn is_constructed(&self, atom: Atom) -> bool {
        let definition = atom.var().and_then(|var| self.occurrences.definition(self.context, var));
        let is_constant = matches!(atom.operand, Operand::Constructor(_) | Operand::Int(_));
        !atom.ready && (is_constant || matches!(definition, Some(Value::Construct(..))))
    }
}

pub(super) fn has_existentials(context: &Context, pattern: &Pattern) -> bool {
    matches!(*pattern, Pattern::Constructor(constructor, _) if context[constructor].existentials > 0)
}
