//! Prepares for floating a call that is constant but for one argument, which is sometimes a constant too.
//!
//!     let lazy t(r) = case x of { A -> r(c) | B -> g(y, r) } in f(t, k)
//!     ~>    let r(v) = f(&v, k) in case x of { A -> (let lazy u(s) = s(c) in f(u, k)) | B -> g(y, r) }
//!
//! The call must be sure to force `t`. The new call is constant, so one that takes its result can be split in turn.
//! Typing is preserved, because `t` was monomorphic, and each new call is a copy of the label that replaces it.

use crate::analysis::demand::strict_variables;
use crate::analysis::failure::is_failure;
use crate::context::{Code, Context};
use cranelift_entity::EntitySet;
use kontra_cps::analysis::Occurrences;
use kontra_cps::{Atom, Binding, Command, CommandId, Value, Var};
use rustc_hash::FxHashSet;

/// The most commands that are read in one thunk, or to find some variables constant.
const MAX_SEARCH: usize = 1000;
/// The most constants for which one call is copied. Floating copies the call's other arguments for each.
const MAX_CONSTANTS: usize = 2;

/// A call, with its one argument that is not constant.
struct Choice {
    call: CommandId,
    index: usize,
    thunk: Var,
    binder: CommandId,
    result: Var,
    body: CommandId,
    constants: Vec<Constant>,
}

/// The commands with which a thunk gives one constant. If there are several, they use only the top level.
struct Constant {
    exits: Vec<CommandId>,
}

pub(super) fn split_choices(context: &mut Context) {
    let mut occurrences = Occurrences::of(context);
    let mut top_level = EntitySet::new();
    for id in context.spine(context.root()) {
        top_level.extend(context[id].bindings().iter().map(|binding| binding.var));
    }

    // Inner thunks go first. Most programs have no choice, and are spared the analysis.
    let mut strict = None;
    let commands = occurrences.commands().to_vec();
    for id in commands.into_iter().rev() {
        let finder = Finder { context, occurrences: &occurrences, top_level: &top_level };
        if let Some(choice) = finder.choice(id)
            && strict.get_or_insert_with(|| strict_variables(context)).contains(choice.thunk)
        {
            split_choice(context, &mut occurrences, &choice);
        }
    }
}

fn split_choice(context: &mut Context, occurrences: &mut Occurrences, choice: &Choice) {
    let call = context.take(choice.call);
    let call_on = |thunk: Atom| {
        let Command::Jump(callee, mut arguments) = call.clone() else { unreachable!("a call is a jump") };
        arguments[choice.index] = thunk;
        Command::Jump(callee, arguments)
    };

    let mut body = choice.body;
    for Constant { exits } in &choice.constants {
        // The exit moves into a thunk of its own, which is given to a copy of the call.
        let thunk = context.fresh_like(choice.thunk);
        let result = context.fresh_local("r");
        let definition = context.copy(exits[0], |var| Atom::from(if var == choice.result { result } else { var }));
        let rest = context.add_near(choice.call, call_on(thunk.into()));
        let copy = Command::Let(Binding::new(thunk, Value::Thunk(result, definition)), rest);
        if let [exit] = exits[..] {
            context[exit] = copy;
            occurrences.record_bindings(context, exit);
            continue;
        }

        let label = context.fresh_local("constant");
        let copy = context.add_near(choice.call, copy);
        occurrences.record_bindings(context, copy);
        body = context.add_near(choice.call, Command::Let(Code::new(&[], copy).bound_to(label), body));
        for &exit in exits {
            context[exit] = Command::Jump(label, Vec::new());
        }
    }

    let value = context.var("v");
    let otherwise = context.add_near(choice.call, call_on(Atom::ready(value)));
    context.unbind(choice.binder);
    context[choice.call] = Command::Let(Code::new(&[value], otherwise).bound_to(choice.result), body);
}

struct Finder<'a> {
    context: &'a Context,
    occurrences: &'a Occurrences,
    top_level: &'a EntitySet<Var>,
}

impl Finder<'_> {
    /// The choice that a command starts, if it binds a thunk for the call that ends its spine.
    fn choice(&self, binder: CommandId) -> Option<Choice> {
        let context = self.context;
        let Command::Let(binding, _) = &context[binder] else { return None };
        let Value::Thunk(result, body) = binding.value else { return None };
        let thunk = binding.var;
        let is_plain = context.hint(thunk).is_none() && !context.is_poly(thunk) && !self.top_level.contains(thunk);
        if !is_plain || self.occurrences.uses(thunk) != 1 {
            return None;
        }

        let call = context.spine(binder).take(MAX_SEARCH).last()?;
        let index = context[call].arguments().iter().position(|&argument| argument == thunk.into())?;
        let exits = context.descendants(body).take(MAX_SEARCH).filter(|&id| context[id].count_uses(result) > 0);
        let exits: Vec<_> = exits.filter(|&id| !is_failure(context, self.occurrences, id)).collect();
        if exits.len() < 2 || !self.is_constant_call(call, Some(thunk)) {
            return None;
        }

        let mut constants = Vec::<Constant>::new();
        for exit in exits {
            if self.gives_top_level_value(exit, result) {
                match constants.iter_mut().find(|constant| context[constant.exits[0]] == context[exit]) {
                    Some(constant) => constant.exits.push(exit),
                    None => constants.push(Constant { exits: vec![exit] }),
                }
            } else if self.is_constant_call(exit, None) {
                constants.push(Constant { exits: vec![exit] });
            }
        }
        if constants.is_empty() || constants.len() > MAX_CONSTANTS {
            return None;
        }
        Some(Choice { call, index, thunk, binder, result, body, constants })
    }

    /// A literal does not count, since it is mostly a base case, on which the call has nothing to do.
    fn gives_top_level_value(&self, exit: CommandId, result: Var) -> bool {
        let command = &self.context[exit];
        let outcome = if let Command::Force(thunk, _) = *command {
            thunk
        } else if command.target() == Some(result) {
            command.arguments()[0]
        } else {
            return false;
        };
        outcome.var().is_some_and(|var| self.top_level.contains(var))
    }

    /// Whether a command is a call whose function and arguments are constant, with one possible exception.
    fn is_constant_call(&self, id: CommandId, exception: Option<Var>) -> bool {
        let Command::Jump(callee, arguments) = &self.context[id] else { return false };
        let Some((_, values)) = arguments.split_last() else { return false };
        let mut inputs = vec![*callee];
        inputs.extend(values.iter().filter_map(|atom| atom.var()).filter(|&var| Some(var) != exception));
        !self.context.is_local(*callee) && self.are_constant(inputs)
    }

    /// Whether some variables are defined from those of the top level alone.
    fn are_constant(&self, mut pending: Vec<Var>) -> bool {
        let context = self.context;
        let mut known = FxHashSet::default();
        let mut commands_left = MAX_SEARCH;
        while let Some(var) = pending.pop() {
            if self.top_level.contains(var) || !known.insert(var) {
                continue;
            }
            let Some(value) = self.occurrences.definition(context, var) else { return false };
            pending.extend(value.atoms().iter().filter_map(|atom| atom.var()));
            let Some((parameters, body)) = value.code() else { continue };
            known.extend(parameters);
            for id in context.descendants(body) {
                let Some(left) = commands_left.checked_sub(1) else { return false };
                commands_left = left;
                for binding in context[id].bindings() {
                    known.insert(binding.var);
                    known.extend(binding.value.code().map_or(&[][..], |(parameters, _)| parameters));
                }
                known.extend(context[id].arms().iter().flat_map(|arm| arm.pattern.fields()));
                context[id].for_each_use(|used| pending.push(used));
            }
        }
        true
    }
}
