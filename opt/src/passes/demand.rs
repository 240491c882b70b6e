//! Strictness analysis: the thunks that a command is sure to force before it does anything that can be observed.
//!
//! It is a backward analysis of a pure program. A command that cannot return forces everything, since its failure may
//! be exchanged for another. Recursive groups start from there, and go down to a fixed point.

use crate::facts::Marked;
use cranelift_entity::{EntitySet, SecondaryMap};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::*;

/// A smaller set is always safe, and this keeps long programs linear.
const MAX_SET: usize = 32;
const MAX_ROUNDS: usize = 12;

/// Sorted variables, or none for everything.
type Forced = Option<Vec<Var>>;

#[derive(Default)]
pub(super) struct Demands {
    /// Parameters and thunks that are forced by the end of their scope.
    pub(super) strict: EntitySet<Var>,
    /// The parameters of each continuation and thunk, and what it forces, those included.
    summaries: SecondaryMap<Var, Option<(Vec<Var>, Forced)>>,
}

fn union(first: Forced, second: Forced) -> Forced {
    let (mut all, second) = (first?, second?);
    all.extend(second);
    all.sort_unstable();
    all.dedup();
    all.truncate(MAX_SET);
    Some(all)
}

fn without(forced: Forced, bound: &[Var]) -> Forced {
    forced.map(|all| all.into_iter().filter(|var| !bound.contains(var)).collect())
}

impl Demands {
    pub(super) fn of(program: &Program) -> Self {
        let mut demands = Self::default();
        demands.command(program, program.root());
        demands
    }

    /// What entering a continuation or a thunk forces outside it.
    fn entering(&self, var: Var) -> Forced {
        self.summaries[var]
            .as_ref()
            .map_or(Some(Vec::new()), |(parameters, forced)| without(forced.clone(), parameters))
    }

    fn forcing(&self, atom: Atom) -> Forced {
        atom.var()
            .filter(|_| !atom.ready)
            .map_or(Some(Vec::new()), |thunk| union(Some(vec![thunk]), self.entering(thunk)))
    }

    fn mark(&mut self, var: Var, forced: &Forced) {
        if forced.as_ref().is_some_and(|all| all.contains(&var)) {
            _ = self.strict.insert(var)
        } else {
            _ = self.strict.remove(var)
        }
    }

    /// Tells whether the summary changed.
    fn definition(&mut self, program: &Program, binding: &Binding) -> bool {
        let Some((parameters, body)) = binding.value.code() else { return false };
        let forced = ensure_sufficient_stack(|| self.command(program, body));
        parameters.iter().for_each(|&parameter| self.mark(parameter, &forced));
        let summary = Some((parameters.into(), forced));
        summary != std::mem::replace(&mut self.summaries[binding.var], summary.clone())
    }

    fn group(&mut self, program: &Program, bindings: &[Binding]) {
        // A group inside a loop goes on from where it stopped, so nesting costs a sum and not a product.
        for binding in bindings {
            if let Some((parameters, _)) = binding.value.code() {
                self.summaries[binding.var].get_or_insert_with(|| (parameters.into(), None));
            }
        }
        if !(0..MAX_ROUNDS).any(|_| bindings.iter().filter(|binding| self.definition(program, binding)).count() == 0) {
            bindings.iter().for_each(|binding| self.summaries[binding.var] = None);
            bindings.iter().for_each(|binding| _ = self.definition(program, binding));
        }
    }

    fn command(&mut self, program: &Program, id: CommandId) -> Forced {
        match &program[id] {
            Command::Jump(target, arguments) => {
                let mut forced = self.entering(*target);
                if let Some((parameters, Some(own))) = &self.summaries[*target] {
                    let strict = parameters.iter().zip(arguments).filter(|(parameter, _)| own.contains(parameter));
                    forced = strict.fold(forced, |forced, (_, &argument)| union(forced, self.forcing(argument)));
                }
                let has_token = arguments
                    .iter()
                    .filter_map(|atom| atom.var())
                    .any(|var| program.representation(var) == Representation::World);
                match arguments.last().and_then(|last| last.var()) {
                    Some(next) if program.is_local(next) && !has_token => union(forced, self.entering(next)),
                    _ => forced,
                }
            }
            Command::Force(thunk, next) => union(self.forcing(*thunk), self.entering(*next)),
            Command::Raise(_) => None,
            Command::Case(_, arms) => {
                let each = arms.iter().filter_map(|arm| {
                    without(ensure_sufficient_stack(|| self.command(program, arm.body)), arm.pattern.fields())
                });
                each.reduce(|first, second| first.into_iter().filter(|var| second.contains(var)).collect())
            }
            Command::Let(binding, body) => {
                self.definition(program, binding);
                let forced = ensure_sufficient_stack(|| self.command(program, *body));
                self.mark(binding.var, &forced);
                let is_observable = match &binding.value {
                    Value::Primitive(primitive, _) => primitive.effect() == Effect::Writes,
                    Value::Foreign(function, _) => program[*function].has_effect(),
                    _ => false,
                };
                if is_observable { Some(Vec::new()) } else { without(forced, &[binding.var]) }
            }
            Command::LetRec(bindings, body) => {
                self.group(program, bindings);
                without(
                    ensure_sufficient_stack(|| self.command(program, *body)),
                    &Vec::from_iter(bindings.iter().map(|binding| binding.var)),
                )
            }
            _ => Some(Vec::new()),
        }
    }
}
