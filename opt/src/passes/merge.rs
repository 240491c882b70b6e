//! Merging: of two top-level functions that differ only in the names that they bind, one is kept.
//!
//!     let rec f(x, r) = … f(y, r) … in let rec g(z, s) = … g(w, s) … in c    ~>    let rec f(x, r) = … in c[f/g]
//!
//! Specialisation and fusion make a copy for each call, and many end up alike. Equal definitions have equal schemes, so
//! typing is preserved. Local functions stay apart, since each may yet become a label where it is.

use crate::context::Context;
use cranelift_entity::{EntityRef, SecondaryMap};
use kontra_cps::{Command, CommandId, Representation, Var};
use rustc_hash::FxHashMap;

/// The top-level groups that repeat an earlier one.
#[derive(Default)]
struct Duplicates {
    groups: Vec<CommandId>,
    /// For each of their members, the earlier function that is kept.
    kept: SecondaryMap<Var, Option<Var>>,
}

/// A group of functions with its names taken out, so that groups that are alike have equal outlines.
#[derive(Default, PartialEq, Eq, Hash)]
struct Outline {
    /// The commands in the order of the text. That order implies the links to children, so those are erased.
    /// The variables that they bind are numbered after all the program's, in the order in which they appear.
    commands: Vec<Command>,
    binders: Vec<Binder>,
}

/// What is declared of a variable that an outline binds.
#[derive(PartialEq, Eq, Hash)]
struct Binder {
    representation: Representation,
    is_poly: bool,
}

pub(crate) fn merge(context: &mut Context) {
    let duplicates = find_duplicates(context);
    if duplicates.groups.is_empty() {
        return;
    }
    for &group in &duplicates.groups {
        context.unbind(group);
    }
    for id in context.commands() {
        context[id].substitute(|var| duplicates.kept[var].unwrap_or(var).into());
    }
}

fn find_duplicates(context: &Context) -> Duplicates {
    let mut duplicates = Duplicates::default();
    let mut first_groups = FxHashMap::default();
    for group in context.spine(context.root()) {
        let Some(outline) = outline(context, group, &duplicates) else { continue };
        let first = *first_groups.entry(outline).or_insert(group);
        if first != group {
            duplicates.groups.push(group);
            for (duplicate, kept) in context[group].bindings().iter().zip(context[first].bindings()) {
                duplicates.kept[duplicate.var] = Some(kept.var);
            }
        }
    }
    duplicates
}

/// The outline of a group that has only functions, and no signature or `noinline` anywhere in it. A use of a duplicate
/// that has already been found counts as a use of what is kept.
fn outline(context: &Context, group: CommandId, duplicates: &Duplicates) -> Option<Outline> {
    let (members, _) = context[group].group()?;
    let bodies: Vec<_> = members.iter().map(|member| context.function_body(member)).collect::<Option<_>>()?;
    let inner_commands = bodies.into_iter().flat_map(|body| context.descendants(body));

    let mut outline = Outline::default();
    let mut numbers = FxHashMap::default();
    for id in std::iter::once(group).chain(inner_commands) {
        let mut command = context[id].clone();
        let mut must_stay = false;
        command.for_each_binder_mut(|var| {
            must_stay |= context.signature(*var).is_some() || context.is_opaque(*var);
            let number = Var::new(context.variable_count() + outline.binders.len());
            let binder = Binder { representation: context.representation(*var), is_poly: context.is_poly(*var) };
            outline.binders.push(binder);
            numbers.insert(*var, number);
            *var = number;
        });
        if must_stay {
            return None;
        }
        command.for_each_child_mut(|child| *child = context.root());
        command.substitute(|var| match numbers.get(&var) {
            Some(&number) => number.into(),
            None => duplicates.kept[var].unwrap_or(var).into(),
        });
        outline.commands.push(command);
    }
    Some(outline)
}
