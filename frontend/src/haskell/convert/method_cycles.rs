//! Finds the recursive groups that pass through the methods of classes, so that [constants](super::constants) in them
//! are shared too. Name resolution cannot find these, because only a dictionary tells which definition a method means.

use super::constants::MAX_GROUP;
use crate::haskell::core::{Database, Evidence, EvidenceId, InstanceId, Origin, Part, Term, TermKind, VarId};
use kontra_cps::analysis::strongly_connected_components;

/// Gives each member of such a group in the user's modules its `cycle`.
pub(super) fn record_method_cycles(db: &mut Database) {
    let mut globals = Vec::new();
    let mut terms = Vec::new();
    for var in (0..db.tables.next_variable().0).map(VarId) {
        let variable = &db.tables[var];
        if let Some(definition) = variable.definition
            && !db.tables[variable.module].is_library
        {
            globals.push(var);
            terms.push(definition.term);
        }
    }
    let successors: Vec<_> = terms.into_iter().map(|term| used_globals(db, term, &globals)).collect();

    for component in strongly_connected_components(&successors) {
        let members: Vec<_> = component.iter().map(|&node| globals[node]).collect();
        if (2..=MAX_GROUP).contains(&members.len()) && members.iter().any(|&var| defines_method(db, var)) {
            let cycle = db.tables.slice(&members);
            for var in members {
                db.tables[var].cycle = cycle;
            }
            continue;
        }

        // A group that is too large to copy must not replace the smaller ones in it, which name resolution found.
        for node in component {
            let var = globals[node];
            if defines_method(db, var) && successors[node].contains(&node) {
                db.tables[var].cycle = db.tables.slice(&[var]);
            }
        }
    }
}

fn defines_method(db: &Database, var: VarId) -> bool {
    matches!(db.tables[var].origin, Origin::InstanceMethod(..) | Origin::DefaultMethod(..))
}

/// The positions in `globals` of the definitions that a term uses.
fn used_globals(db: &Database, term: Term, globals: &[VarId]) -> Vec<usize> {
    debug_assert!(globals.is_sorted());
    let mut positions = Vec::new();
    for part in term.parts() {
        if let Part::Term(inner) = part
            && let Some(var) = definition_meant(db, inner)
            && let Ok(position) = globals.binary_search(&var)
        {
            positions.push(position);
        }
    }
    positions
}

/// The definition that a term names. A method of an instance that is not known is taken to be the class's default,
/// which is how a default refers to itself. A wrong guess only costs a site that nothing is shared at.
fn definition_meant(db: &Database, term: Term) -> Option<VarId> {
    let (var, evidence) = match *term.kind {
        TermKind::Var(var) => return Some(var),
        TermKind::Instance(var, evidence, _) => (var, evidence),
        _ => return None,
    };
    let Origin::Method(class, position) = db.tables[var].origin else { return Some(var) };
    let own = instance_of(db, *evidence.first()?).and_then(|instance| db.tables[instance].methods[position]);
    own.or_else(|| db.tables[class].class.defaults.get(&position).copied())
}

fn instance_of(db: &Database, mut evidence: EvidenceId) -> Option<InstanceId> {
    loop {
        match db.evidence.get(evidence) {
            Evidence::Instance(instance, _) => return Some(instance),
            Evidence::Cast(inner, _) => evidence = inner,
            _ => return None,
        }
    }
}
