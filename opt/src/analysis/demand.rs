//! Strictness analysis: the thunks that a command is sure to force before it does anything that can be observed.
//!
//! It is a backward analysis of a pure program. A command that cannot return forces everything, since its failure may
//! be exchanged for another. Recursive groups start from there, and go down to a fixed point.

use super::effects::is_observable;
use crate::context::Context;
use cranelift_entity::{EntitySet, SecondaryMap};
use kontra_cps::support::{ensure_sufficient_stack, unknown_variant};
use kontra_cps::{Atom, Binding, Command, CommandId, Representation, Var};

/// The most thunks in one set. A smaller set is always safe, and this keeps the cost linear on long programs.
const MAX_SET: usize = 32;
/// The most rounds spent on one recursive group, before its members are taken to force nothing through each other.
const MAX_ROUNDS: usize = 12;

/// The thunks that some code is sure to force.
#[derive(Clone, PartialEq)]
enum Forced {
    /// The code cannot return.
    Everything,
    /// These, in increasing order.
    Only(Vec<Var>),
}

impl Forced {
    const NOTHING: Forced = Forced::Only(Vec::new());

    /// Whether a thunk is listed. `Everything` lists none, because code that cannot return gains nothing from being
    /// given a value.
    fn lists(&self, var: Var) -> bool {
        matches!(self, Forced::Only(thunks) if thunks.contains(&var))
    }

    /// What is forced if both pieces of code run.
    fn union(self, other: Forced) -> Forced {
        let Forced::Only(mut thunks) = self else { return Forced::Everything };
        let Forced::Only(others) = other else { return Forced::Everything };
        thunks.extend(others);
        thunks.sort_unstable();
        thunks.dedup();
        thunks.truncate(MAX_SET);
        Forced::Only(thunks)
    }

    /// What is forced whichever piece of code runs.
    fn intersection(self, other: Forced) -> Forced {
        let Forced::Only(mut thunks) = self else { return other };
        if let Forced::Only(others) = other {
            thunks.retain(|thunk| others.contains(thunk));
        }
        Forced::Only(thunks)
    }

    /// What is forced outside the scope of some variables.
    fn without(mut self, bound: &[Var]) -> Forced {
        if let Forced::Only(thunks) = &mut self {
            thunks.retain(|thunk| !bound.contains(thunk));
        }
        self
    }
}

/// What the body of a continuation or a thunk forces, its parameters included.
#[derive(Clone, PartialEq)]
struct Summary {
    parameters: Vec<Var>,
    forced: Forced,
}

/// The parameters and thunks that are sure to be forced by the end of their scope.
pub(crate) fn strict_variables(context: &Context) -> EntitySet<Var> {
    debug_assert!(context.is_pure(), "only in a pure program may one failure stand for another");
    let mut analysis = Analysis { context, strict: EntitySet::new(), summaries: SecondaryMap::new() };
    analysis.command(context.root());
    analysis.strict
}

struct Analysis<'c> {
    context: &'c Context,
    strict: EntitySet<Var>,
    summaries: SecondaryMap<Var, Option<Summary>>,
}

impl Analysis<'_> {
    fn command(&mut self, id: CommandId) -> Forced {
        let context = self.context;
        ensure_sufficient_stack(|| match &context[id] {
            Command::Jump(target, arguments) => self.jump(*target, arguments),
            Command::Force(thunk, next) => self.forcing(*thunk).union(self.entering(*next)),
            Command::Raise(_) => Forced::Everything,
            // The handler could tell which thunks had been forced, by which exception it gets.
            Command::Catch(_) => Forced::NOTHING,
            Command::Case(_, arms) => {
                let mut forced = Forced::Everything;
                for arm in arms {
                    forced = forced.intersection(self.command(arm.body).without(arm.pattern.fields()));
                }
                forced
            }
            Command::Let(binding, body) => {
                self.summarise(binding);
                let forced = self.command(*body);
                self.record(binding.var, &forced);
                if is_observable(context, &binding.value) { Forced::NOTHING } else { forced.without(&[binding.var]) }
            }
            Command::LetRec(bindings, body) => {
                self.summarise_group(bindings);
                let members: Vec<_> = bindings.iter().map(|binding| binding.var).collect();
                self.command(*body).without(&members)
            }
            command => unknown_variant(command),
        })
    }

    fn jump(&self, target: Var, arguments: &[Atom]) -> Forced {
        let mut forced = self.entering(target);
        if let Some(summary) = &self.summaries[target] {
            for (&parameter, &argument) in summary.parameters.iter().zip(arguments) {
                if summary.forced.lists(parameter) {
                    forced = forced.union(self.forcing(argument));
                }
            }
        }

        // A call that is given no token has no effect, so what its return point forces counts too.
        let mut variables = arguments.iter().filter_map(|argument| argument.var());
        let has_token = variables.any(|var| self.context.representation(var) == Representation::World);
        if let Some(next) = arguments.last().and_then(|last| last.var())
            && self.context.is_local(next)
            && !has_token
        {
            forced = forced.union(self.entering(next));
        }
        forced
    }

    /// What entering a continuation or a thunk forces outside it.
    fn entering(&self, var: Var) -> Forced {
        match &self.summaries[var] {
            Some(summary) => summary.forced.clone().without(&summary.parameters),
            None => Forced::NOTHING,
        }
    }

    /// What a `force` of an atom forces: the thunk itself, and whatever its body does.
    fn forcing(&self, atom: Atom) -> Forced {
        match atom.var() {
            Some(thunk) if !atom.ready => Forced::Only(vec![thunk]).union(self.entering(thunk)),
            _ => Forced::NOTHING,
        }
    }

    /// Records whether a variable is forced in its scope. A later round may take back what an earlier one found.
    fn record(&mut self, var: Var, forced_in_scope: &Forced) {
        if forced_in_scope.lists(var) {
            self.strict.insert(var);
        } else {
            self.strict.remove(var);
        }
    }

    /// Reads a definition, and tells whether its summary changed.
    fn summarise(&mut self, binding: &Binding) -> bool {
        let Some((parameters, body)) = binding.value.code() else { return false };
        let forced = self.command(body);
        for &parameter in parameters {
            self.record(parameter, &forced);
        }
        let summary = Some(Summary { parameters: parameters.to_vec(), forced });
        let has_changed = self.summaries[binding.var] != summary;
        self.summaries[binding.var] = summary;
        has_changed
    }

    fn summarise_group(&mut self, bindings: &[Binding]) {
        // Start from the optimistic summary. A group inside another keeps its summaries from the outer group's last
        // round, so that the rounds of nested groups add up rather than multiply.
        for binding in bindings {
            if let Some((parameters, _)) = binding.value.code() {
                let optimistic = || Summary { parameters: parameters.to_vec(), forced: Forced::Everything };
                self.summaries[binding.var].get_or_insert_with(optimistic);
            }
        }

        // Each round can only shrink the summaries. Stop at the fixed point.
        for _ in 0..MAX_ROUNDS {
            let mut has_changed = false;
            for binding in bindings {
                has_changed |= self.summarise(binding);
            }
            if !has_changed {
                return;
            }
        }

        // The summaries may still claim too much. Drop them, and read each member once more: a call with no summary
        // is taken to force nothing.
        for binding in bindings {
            self.summaries[binding.var] = None;
        }
        for binding in bindings {
            self.summarise(binding);
        }
    }
}
