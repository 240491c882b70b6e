//! The variables that each continuation and thunk takes from outside.

use crate::{Binding, Command, CommandId, Program, Var, ensure_sufficient_stack};
use rustc_hash::{FxHashMap, FxHashSet};

type Table = FxHashMap<Var, Vec<Var>>;

/// The free variables of each continuation and thunk, itself apart, in a fixed order.
pub(super) fn captures(program: &Program) -> Table {
    let mut table = Table::default();
    free(program, program.root(), &mut table);
    table
}

fn free(program: &Program, id: CommandId, table: &mut Table) -> FxHashSet<Var> {
    let (bindings, mut found) = match &program[id] {
        Command::Let(binding, body) => {
            (std::slice::from_ref(binding), ensure_sufficient_stack(|| free(program, *body, table)))
        }
        Command::LetRec(bindings, body) => (&bindings[..], ensure_sufficient_stack(|| free(program, *body, table))),
        Command::Case(_, arms) => {
            let mut found = FxHashSet::default();
            for arm in arms {
                found.extend(ensure_sufficient_stack(|| free(program, arm.body, table)));
                arm.pattern.fields().iter().for_each(|field| _ = found.remove(field));
            }
            (&[][..], found)
        }
        _ => (&[][..], FxHashSet::default()),
    };
    program[id].for_each_use(|var| _ = found.insert(var));
    for Binding { var, value } in bindings {
        let Some((parameters, body)) = value.code() else { continue };
        let mut inner = ensure_sufficient_stack(|| free(program, body, table));
        parameters.iter().chain([var]).for_each(|bound| _ = inner.remove(bound));
        found.extend(&inner);
        table.insert(*var, inner.into_iter().collect());
    }
    bindings.iter().for_each(|binding| _ = found.remove(&binding.var));
    found
}
