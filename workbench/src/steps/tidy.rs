//! Keeps a term fit to print from one step to the next.

use super::focus::Focus;
use kontra_cps::support::unknown_variant;
use kontra_cps::{Atom, Command, CommandId, Operand, Program, Var};
use rustc_hash::FxHashMap;

/// Clears away what a rule has left behind, and settles the names of the variables on the heap.
pub(super) fn tidy(term: &mut Program) {
    remove_no_ops(term);
    pin_names(term);
    term.compact();
}

/// A hint changes only cost, so it has no part in a reduction.
pub(super) fn remove_hints(term: &mut Program) {
    for id in term.commands() {
        for binding in term[id].bindings().to_vec() {
            term.set_hint(binding.var, None);
        }
    }
}

/// No-ops are not printed, but they would change the layout, and hide that a `let` is straight in front of a `catch`.
fn remove_no_ops(term: &mut Program) {
    term.set_root(past_no_ops(term, term.root()));
    let mut worklist = vec![term.root()];
    while let Some(id) = worklist.pop() {
        let mut command = term.take(id);
        command.for_each_child_mut(|child| *child = past_no_ops(term, *child));
        worklist.extend(command.children());
        term[id] = command;
    }
}

fn past_no_ops(term: &Program, mut id: CommandId) -> CommandId {
    while let Some(([], body)) = term[id].group() {
        id = body;
    }
    id
}

/// Makes the printed name of each variable on the heap its own. Otherwise `j_1` would turn into `j` as soon as an
/// outer `j` was collected, and a reader would lose track of it.
fn pin_names(term: &mut Program) {
    let focus = Focus::of(term);
    let mut renamed: FxHashMap<Var, Var> = FxHashMap::default();
    for &id in &focus.heap {
        let variables: Vec<Var> = term[id].bindings().iter().map(|binding| binding.var).collect();
        for var in variables {
            let name = focus.name(var).trim_matches('`');
            if name != term.name(var) {
                renamed.insert(var, with_name(term, var, name));
            }
        }
    }

    let rename = |var: Var| renamed.get(&var).copied().unwrap_or(var);
    for id in term.commands() {
        term[id].substitute(|var| rename(var).into());
        term[id].for_each_binder_mut(|var| *var = rename(*var));
    }
}

/// A new variable that is like another in all but its name.
fn with_name(term: &mut Program, var: Var, name: &str) -> Var {
    let copy = term.fresh(name, term.representation(var), term.var_span(var));
    term.set_poly(copy, term.is_poly(var));
    term.set_signature(copy, term.signature(var).cloned());
    copy
}

/// The characters of the names and literals that a term uses, with one more for each command.
///
/// One substitution can copy a long literal to many places, so this is measured without printing the term.
pub(super) fn length(term: &Program) -> usize {
    let mut length = 0;
    for id in term.descendants(term.root()) {
        let command = &term[id];
        length += 1;
        command.for_each_use(|var| length += term.name(var).chars().count());

        let mut atoms = command.arguments().to_vec();
        for binding in command.bindings() {
            atoms.extend(binding.value.atoms());
        }
        if let Command::Case(atom, _) | Command::Force(atom, _) | Command::Raise(atom) = *command {
            atoms.push(atom);
        }
        length += atoms.into_iter().map(|atom| literal_length(term, atom)).sum::<usize>();
    }
    length
}

/// About how many characters an atom has, if it is a literal.
fn literal_length(term: &Program, atom: Atom) -> usize {
    match atom.operand {
        Operand::Var(_) => 0,
        Operand::Int(value) | Operand::I64(value) => value.to_string().len(),
        Operand::Big(big) => term[big].to_string().len(),
        Operand::F64(bits) => format!("{:?}", f64::from_bits(bits)).len(),
        Operand::Constructor(constructor) => term[constructor].name.chars().count(),
        Operand::Bytes(bytes) => term[bytes].len() + "\"\"".len(),
        Operand::Refl => 1,
        _ => unknown_variant(atom.operand),
    }
}
