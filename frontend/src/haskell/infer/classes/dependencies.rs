//! What functional dependencies demand of signatures and instances (Jones, "Type Classes with Functional
//! Dependencies").

use super::ClassEnv;
use crate::haskell::core::{Checked, Scheme};
use crate::haskell::infer::context::Context;
use crate::haskell::syntax::Extension;
use crate::unify::Ty;
use kontra_cps::{Diagnostic, Span};

/// A functional dependency, at the arguments of one constraint.
struct Determination {
    from: Vec<Ty>,
    to: Vec<Ty>,
}

fn select(arguments: &[Ty], positions: &[usize]) -> Vec<Ty> {
    positions.iter().filter_map(|&position| arguments.get(position).copied()).collect()
}

/// The dependencies of some constraints, and of all their superclasses.
fn determinations(cx: &mut Context, context: &[Ty]) -> Vec<Determination> {
    let mut found = Vec::new();
    let mut worklist = context.to_vec();
    while let Some(constraint) = worklist.pop()
        && cx.types.take_step()
    {
        let Some(class) = cx.types.head(constraint) else { continue };
        let arguments = cx.types.arguments(constraint);
        // All the definitions of an overloaded name are known, so they may fix any part of its type.
        if cx.tables.is_overloaded(class) {
            found.push(Determination { from: Vec::new(), to: arguments.clone() });
        }
        for dependency in cx.tables[class].class.dependencies {
            let from = select(&arguments, dependency.from);
            let to = select(&arguments, dependency.to);
            found.push(Determination { from, to });
        }
        worklist.extend(cx.superclasses_of(constraint));
    }
    found
}

/// The variables of a scheme that the `known` types fix neither directly nor through the dependencies in its context.
fn undetermined(cx: &mut Context, scheme: Scheme, mut known: Vec<Ty>) -> Vec<Ty> {
    let mut unused = determinations(cx, scheme.context);
    let mut open = scheme.variables.to_vec();
    loop {
        open.retain(|&variable| !known.iter().any(|&ty| cx.types.mentions(ty, &[variable])));
        // A dependency applies once none of its determining types is open. What it determines is known next round.
        known.clear();
        for applied in unused.extract_if(.., |rule| !rule.from.iter().any(|&ty| cx.types.mentions(ty, &open))) {
            known.extend(applied.to);
        }
        if known.is_empty() {
            return open;
        }
    }
}

/// Refuses a scheme whose type does not determine all that its context is about.
pub(crate) fn check_ambiguity(cx: &mut Context, scheme: Scheme, span: Span) -> Checked {
    if scheme.context.is_empty() || cx.has(Extension::AllowAmbiguousTypes) {
        return Ok(());
    }
    let open = undetermined(cx, scheme, vec![scheme.ty]);
    for &constraint in scheme.context {
        if cx.types.mentions(constraint, &open) {
            let shown = cx.printer().show(constraint);
            let message = format!("this type is ambiguous: no use can say which `{shown}` is meant");
            return Err(Diagnostic::new(span, message).note("AllowAmbiguousTypes leaves that to a type application"));
        }
    }
    Ok(())
}

/// Checks a new instance against the dependencies of its class.
pub(crate) fn check_dependencies(cx: &mut Context, classes: &ClassEnv, scheme: Scheme, span: Span) -> Checked {
    let class = cx.types.class_of(scheme.ty);
    let dependencies = cx.tables[class].class.dependencies;
    let ours = cx.types.arguments(scheme.ty);

    // The coverage condition: the instance fixes the types that are determined.
    for dependency in dependencies {
        let open = undetermined(cx, scheme, select(&ours, dependency.from));
        if select(&ours, dependency.to).into_iter().any(|ty| cx.types.mentions(ty, &open)) {
            return Err(Diagnostic::new(span, "this instance leaves open a type that its class says is determined"));
        }
    }

    // The consistency condition: it can agree with each earlier instance wherever their determining types meet.
    for &instance in classes.instances(class) {
        for dependency in dependencies {
            let mark = cx.types.mark();
            let (_, new_head) = scheme.instantiate(cx.types);
            let (_, old_head) = cx.tables[instance].scheme.instantiate(cx.types);
            let new = cx.types.arguments(new_head);
            let old = cx.types.arguments(old_head);
            let mut unify_at = |positions: &[usize]| positions.iter().all(|&at| cx.unify(new[at], old[at]).is_ok());
            let is_broken = unify_at(dependency.from) && !unify_at(dependency.to);
            cx.types.undo(mark);
            if is_broken {
                return Err(Diagnostic::new(span, "this instance breaks a functional dependency")
                    .label(cx.tables[instance].span, "together with this one"));
            }
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::haskell::core::BASE;
    use crate::haskell::fixture::Fixture;
    use bumpalo::Bump;

    #[test]
    fn a_variable_is_determined_through_a_chain_of_dependencies() {
        let arena = Bump::new();
        let mut fixture = Fixture::new(&arena, "class D a b | a -> b");
        let forward = fixture.scheme("(D b c, D a b) => a");
        let backward = fixture.scheme("D a b => b");
        let mut cx = Context::new(&mut fixture.db, BASE);
        assert!(check_ambiguity(&mut cx, forward, Span::default()).is_ok());
        assert!(check_ambiguity(&mut cx, backward, Span::default()).is_err());
    }
}
