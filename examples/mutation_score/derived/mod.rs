//! Mutants that are made by rule. Each module states which candidates it leaves out because they change nothing.

mod commands;
mod effects;
mod primitives;

use crate::mutant::{Bug, Group, Mutant};
use crate::site::{Fired, Site};

pub fn mutants() -> Vec<Mutant> {
    let mut mutants = primitives::mutants();
    mutants.extend(effects::mutants());
    mutants.extend(commands::mutants());
    mutants
}

fn derive(name: String, bug: Bug, rewrite: impl Fn(&mut Site) -> Fired + Sync + 'static) -> Mutant {
    Mutant { name, group: Group::Derived, bug, rewrite: Box::new(rewrite) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rules_keep_wrong_passes_and_leave_out_equivalent_ones() {
        let mutants = mutants();
        let exists = |name: &str| mutants.iter().any(|mutant| mutant.name == name);
        for wrong in ["swap:i64.div:i64.quot", "operands:i64.sub", "duplicate:print", "reorder:cell.get:cell.set"] {
            assert!(exists(wrong), "{wrong} is missing");
        }
        for right in ["swap:world:world.assume", "operands:i64.add", "duplicate:cell.set", "reorder:cell.get:cell.get"]
        {
            assert!(!exists(right), "{right} changes nothing");
        }
    }
}
