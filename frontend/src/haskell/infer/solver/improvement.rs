//! What functional dependencies teach about the unknowns of a constraint that is stuck.

use super::Wanted;
use crate::haskell::core::{Checked, Dependency, Scheme};
use crate::haskell::infer::classes::ClassEnv;
use crate::haskell::infer::context::Context;
use crate::unify::{Substitution, Ty};
use kontra_cps::Span;

/// Compares a constraint and its superclasses with the givens, the other stuck constraints and the instances.
pub(super) fn improve(cx: &mut Context, classes: &ClassEnv, wanted: &Wanted, stuck: &[Wanted]) -> Checked {
    let mut worklist = vec![cx.normal_form(wanted.constraint)];
    while let Some(goal) = worklist.pop() {
        let class = cx.types.class_of(goal);
        if cx.tables[class].class.parameters.len() < 2 {
            continue;
        }
        worklist.extend(cx.superclasses_of(goal));

        let givens = wanted.scope.assumptions.givens.iter().map(|given| given.constraint);
        let constraints = givens.chain(stuck.iter().map(|other| other.constraint));
        let mut facts: Vec<_> =
            constraints.filter(|&other| cx.types.head(other) == Some(class)).map(Scheme::monomorphic).collect();
        facts.extend(classes.instances(class).iter().map(|&instance| cx.tables[instance].scheme));

        let arguments = cx.types.arguments(goal);
        for &dependency in cx.tables[class].class.dependencies {
            apply_dependency(cx, dependency, &arguments, &facts, wanted.span)?;
        }
    }
    Ok(())
}

/// Finds the first fact that covers the determining types among `ours`, and unifies the types that they determine.
fn apply_dependency(cx: &mut Context, dependency: Dependency, ours: &[Ty], facts: &[Scheme], span: Span) -> Checked {
    for fact in facts {
        let theirs = cx.types.arguments(fact.ty);
        let mut found = Substitution::new();
        if !dependency.from.iter().all(|&at| cx.types.matches(theirs[at], ours[at], fact.variables, &mut found)) {
            continue;
        }
        // The first entry for a variable counts, so these stand only for those that matching left open.
        found.extend(cx.types.unknowns_for(fact.variables));
        for &at in dependency.to {
            let determined = cx.types.substitute(theirs[at], &found);
            cx.expect("a type that a functional dependency determines", span, determined, ours[at])?;
        }
        break;
    }
    Ok(())
}
