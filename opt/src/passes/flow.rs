//! Finds the parameters and results into which only one kind of thing flows.

use super::reshape::{Change, Changes, allows};
use crate::facts::{Census, Marked};
use cranelift_entity::{EntitySet, SecondaryMap};
use kontra_cps::*;

/// Gives a variable the change that all its sources have, where `kind` says that of a source that is not in `flows`.
/// Those in a cycle count as agreeing, as long as something outside the cycle flows in.
pub(super) fn settle(
    flows: &[(Var, Vec<Atom>)],
    changes: &mut Changes,
    kind: impl Fn(Atom, &Changes) -> Option<Change>,
) {
    let (mut is_open, mut users) = (EntitySet::new(), SecondaryMap::<Var, Vec<Var>>::new());
    flows.iter().for_each(|&(var, _)| _ = is_open.insert(var));
    let mut news = Vec::new();
    for (var, sources) in flows {
        for &source in sources {
            match (kind(source, changes), source.var().filter(|&other| !source.ready && is_open.contains(other))) {
                (None, Some(other)) => users[other].push(*var),
                (known, _) => news.push((*var, known.unwrap_or_default())),
            }
        }
    }
    let mut found = SecondaryMap::<Var, Option<Change>>::new();
    while let Some((var, change)) = news.pop() {
        let joined = if found[var].is_none_or(|earlier| earlier == change) { change } else { Change::Keep };
        if found[var].replace(joined) != Some(joined) {
            news.extend(users[var].iter().map(|&user| (user, joined)));
        }
    }
    flows.iter().for_each(|&(var, _)| changes[var] = found[var].unwrap_or_default());
}

/// What a function returns.
#[derive(Clone, Default)]
pub(super) struct Flow {
    /// The values, and the return parameters of the functions that it calls last.
    pub(super) sources: Vec<Atom>,
    /// Whether it ends by forcing a thunk that can return.
    pub(super) forces: bool,
    is_unknown: bool,
}

pub(super) struct Returns {
    flows: SecondaryMap<Var, Flow>,
}

impl Returns {
    pub(super) fn of(program: &Program, census: &Census) -> Self {
        let result =
            |var: Var| census.value(program, var)?.code()?.0.last().copied().filter(|&last| program.is_local(last));
        let mut flows = SecondaryMap::<Var, Flow>::new();
        // Definitions come before their uses, so one that never returns is known by then, unless it is recursive.
        let never_returns = |flows: &SecondaryMap<Var, Flow>, var: Var, here| {
            let is_complete = census.binders[var]
                .is_some_and(|(id, _)| matches!(program[id], Command::Let(_, body) if census.is_before(body, here)));
            is_complete
                && result(var)
                    .is_some_and(|own| flows[own].sources.is_empty() && !flows[own].forces && !flows[own].is_unknown)
        };
        for &id in &census.commands {
            match &program[id] {
                Command::Jump(target, arguments) => match (
                    &arguments[..],
                    arguments.last().and_then(|last| last.var()).filter(|&last| program.is_local(last)),
                ) {
                    (_, Some(_)) if never_returns(&flows, *target, id) => {}
                    (_, Some(next)) => match result(*target) {
                        Some(theirs) => flows[next].sources.push(theirs.into()),
                        None => flows[next].is_unknown = true,
                    },
                    (&[value], None) => flows[*target].sources.push(value),
                    _ => flows[*target].is_unknown = true,
                },
                Command::Force(thunk, next) => {
                    flows[*next].forces |= thunk.ready || thunk.var().is_none_or(|var| !never_returns(&flows, var, id))
                }
                Command::Catch([_, _, next, _]) => flows[*next].is_unknown = true,
                _ => {}
            }
        }
        Self { flows }
    }

    /// The return parameters of the functions that are called and whose results are all known.
    pub(super) fn flows<'r>(
        mut self,
        program: &'r Program,
        census: &'r Census,
        change: Change,
    ) -> impl Iterator<Item = (Var, Flow)> + 'r {
        census.continuations(program).filter_map(move |(var, parameters, _)| {
            let &result = parameters.last().filter(|&&last| program.is_local(last) && !census.calls[var].is_empty())?;
            let is_allowed = change == Change::Keep || allows(program, var, parameters, parameters.len() - 1, change);
            Some((result, std::mem::take(&mut self.flows[result]))).filter(|(_, flow)| is_allowed && !flow.is_unknown)
        })
    }
}
