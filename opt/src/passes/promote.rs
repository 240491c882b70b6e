//! Promotion: a cell that is only read and written, by the function that makes it, becomes a parameter of its labels.
//!
//!     let c = cell.new(w, &0) in let rec loop(i) = (let t = cell.get(w, c) in … cell.set(w, c, &y) … loop(j)) in loop(1)
//!     ~>    let rec loop(i, t) = (… loop(j, &y)) in loop(1, &0)
//!
//! The program must be bracketed, or a return point might run again, and should then see the later writes. Typing is
//! preserved, because all that the cell held had one type.

use crate::analysis::memory::{Access, Action};
use crate::context::{Code, Context, atoms};
use cranelift_entity::SecondaryMap;
use kontra_cps::analysis::Occurrences;
use kontra_cps::{Atom, Command, CommandId, Operand, Value, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// The scopes of the cells may overlap, so the commands that are read in all are at most this many times the program's.
const VISITS_PER_COMMAND: usize = 8;

/// A cell that can be promoted.
struct Promotable {
    /// The `let` that makes it.
    binder: CommandId,
    cell: Var,
    initial: Atom,
    /// The labels from which it may be reached.
    labels: FxHashSet<Var>,
}

/// A command that is still to be read, and the innermost label around it within the cell's scope.
struct Pending {
    command: CommandId,
    label: Option<Var>,
}

struct Promoter<'c> {
    context: &'c mut Context,
    occurrences: Occurrences,
    replacements: SecondaryMap<Var, Option<Atom>>,
    visits_left: usize,
}

pub(crate) fn promote(context: &mut Context) {
    if !context.is_bracketed() {
        return;
    }
    let occurrences = Occurrences::of(context);
    let commands = occurrences.commands().to_vec();
    let visits_left = VISITS_PER_COMMAND * commands.len();
    let mut promoter = Promoter { context, occurrences, replacements: SecondaryMap::new(), visits_left };
    let mut has_changed = false;
    // The last cells have the smallest scopes.
    for &id in commands.iter().rev() {
        if let Some(promotable) = promoter.promotable(id) {
            promoter.promote_cell(&promotable);
            has_changed = true;
        }
    }
    if has_changed {
        promoter.apply_replacements();
    }
}

impl Promoter<'_> {
    fn promotable(&mut self, binder: CommandId) -> Option<Promotable> {
        let context = &*self.context;
        let Access { memory: cell, action: Action::Create(initial), .. } = Access::of(&context[binder])? else {
            return None;
        };

        // Read the code of the cell's own function, and note which labels reach the cell, and which lead to which.
        let mut accesses = 0;
        let mut worklist = Vec::new();
        let mut predecessors = FxHashMap::<Var, Vec<Var>>::default();
        let mut pending = vec![Pending { command: context[binder].group()?.1, label: None }];
        while let Some(Pending { command: id, label }) = pending.pop() {
            self.visits_left = self.visits_left.checked_sub(1)?;
            let command = &context[id];
            if Access::of(command).is_some_and(|access| access.memory == cell) {
                accesses += 1;
                worklist.extend(label);
            }
            command.for_each_use(|var| {
                if context.is_local(var) {
                    predecessors.entry(var).or_default().extend(label);
                }
            });
            for binding in command.bindings().iter().filter(|binding| context.is_local(binding.var)) {
                pending.push(Pending { command: binding.value.code()?.1, label: Some(binding.var) });
            }
            let rest = command.arms().iter().map(|arm| arm.body).chain(command.group().map(|(_, body)| body));
            pending.extend(rest.map(|command| Pending { command, label }));
        }
        // Any other use lets it escape, or is in another function.
        if accesses != self.occurrences.uses(cell) {
            return None;
        }

        let mut labels = FxHashSet::default();
        while let Some(label) = worklist.pop() {
            if context.signature(label).is_some() {
                return None;
            }
            if labels.insert(label) {
                worklist.extend(predecessors.get(&label).into_iter().flatten());
            }
        }
        Some(Promotable { binder, cell, initial, labels })
    }

    fn promote_cell(&mut self, promotable: &Promotable) {
        self.context.unbind(promotable.binder);
        // Each command is listed with what the cell holds there. That is `None` where it can no longer be reached.
        let mut pending = vec![(promotable.binder, Some(promotable.initial))];
        // The parameters that each label had before it was given one more.
        let mut old_parameters = FxHashMap::default();
        while let Some((id, mut contents)) = pending.pop() {
            if let Some(access) = Access::of(&self.context[id])
                && access.memory == promotable.cell
            {
                self.context.unbind(id);
                if let Action::Write(written) = access.action {
                    contents = Some(written);
                    self.replacements[access.result] = Some(Operand::I64(0).into());
                } else {
                    self.replacements[access.result] =
                        Some(contents.expect("each label that reads the cell is given it"));
                }
            }

            let mut command = self.context.take(id);
            for binding in command.bindings_mut() {
                let Value::Continuation(parameters, body) = &mut binding.value else { continue };
                if promotable.labels.contains(&binding.var) {
                    old_parameters.insert(binding.var, parameters.clone());
                    let parameter = self.context.fresh_parameter(promotable.cell);
                    parameters.push(parameter);
                    pending.push((*body, Some(parameter.into())));
                } else if self.context.is_local(binding.var) {
                    pending.push((*body, None));
                }
            }
            let rest = command.arms().iter().map(|arm| arm.body).chain(command.group().map(|(_, body)| body));
            pending.extend(rest.map(|child| (child, contents)));
            self.context[id] = command;
            if let Some(contents) = contents {
                self.pass_contents(id, contents, &old_parameters);
            }
        }
    }

    /// Adds the contents to a jump to one of the labels, or to a return to one.
    fn pass_contents(&mut self, id: CommandId, contents: Atom, old_parameters: &FxHashMap<Var, Vec<Var>>) {
        if let Command::Jump(target, arguments) = &mut self.context[id]
            && old_parameters.contains_key(target)
        {
            arguments.push(contents);
            return;
        }
        let mut returns_to = None;
        self.context[id].for_each_use(|var| returns_to = old_parameters.get_key_value(&var).or(returns_to));
        let Some((&label, results)) = returns_to else { return };

        let parameters: Vec<Var> = results.iter().map(|&result| self.context.fresh_parameter(result)).collect();
        let body = self.context.add_near(id, Command::Jump(label, [atoms(&parameters), vec![contents]].concat()));
        let point = self.context.fresh_local("j");
        self.context[id].substitute(|var| Atom::from(if var == label { point } else { var }));
        self.context.bind_before(id, Code { parameters, body }.bound_to(point));
    }

    /// What a read gives may itself have been read from a cell that has gone.
    fn apply_replacements(&mut self) {
        for id in self.context.commands() {
            self.context[id].substitute(|var| {
                let mut atom = Atom::from(var);
                while let Some(replacement) = atom.var().and_then(|var| self.replacements[var]) {
                    atom = atom.substitute(|_| replacement);
                }
                // The next use then takes one step.
                if self.replacements[var].is_some() {
                    self.replacements[var] = Some(atom);
                }
                atom
            });
        }
    }
}
