//! The rule `gc`, which drops the bindings that evaluation has passed and can no longer reach.

use super::focus::Focus;
use super::{Rewrite, Rule};
use kontra_cps::{Command, Program, Var};
use rustc_hash::FxHashSet;

/// Drops all the garbage on the heap, if there is any. Dead code that has yet to run is left as it is written.
pub(super) fn collect(term: &mut Program, focus: &Focus) -> Option<Rewrite> {
    let live = live_variables(term, focus);
    let mut dropped = Vec::new();
    for &id in &focus.heap {
        let bindings = term[id].bindings();
        for binding in bindings {
            if !live.contains(&binding.var) {
                dropped.push(focus.name(binding.var));
            }
        }
        if let Command::LetRec(members, _) = &mut term[id] {
            members.retain(|member| live.contains(&member.var));
        } else if !live.contains(&term[id].bindings()[0].var) {
            term.unbind(id);
        }
    }
    if dropped.is_empty() { None } else { Some(Rule::Gc.on(dropped.join(", "))) }
}

/// The variables that are used, other than by definitions on the heap that are themselves unreachable.
fn live_variables(term: &Program, focus: &Focus) -> FxHashSet<Var> {
    let heap: FxHashSet<_> = focus.heap.iter().copied().collect();
    let mut live = FxHashSet::default();
    let mut commands = vec![term.root()];
    let mut uses = Vec::new();
    while let Some(id) = commands.pop() {
        // A definition on the heap is read only once a use of it is found.
        if heap.contains(&id) {
            commands.extend(term[id].group().map(|(_, body)| body));
            continue;
        }
        commands.extend(term[id].children());
        term[id].for_each_use(|var| uses.push(var));

        while let Some(var) = uses.pop() {
            if live.insert(var)
                && let Some(value) = focus.definition(term, var)
            {
                uses.extend(value.atoms().iter().filter_map(|atom| atom.var()));
                commands.extend(value.code().map(|(_, body)| body));
            }
        }
    }
    live
}
