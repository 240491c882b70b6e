//! Solves the constraints of System CT. Unlike a class, an overloaded name is closed: all its definitions are known.
//! So `sat` can choose a definition, or improve a constraint, before the types decide.

use super::{Checkpoint, Solver, Wanted};
use crate::haskell::core::{Checked, Instance, InstanceId, Scheme};
use crate::haskell::infer::classes::{ClassEnv, InstanceMatch};
use crate::haskell::infer::context::Context;
use crate::haskell::infer::sat::{self, Problem, sat};
use crate::unify::{Level, Ty};
use kontra_cps::Diagnostic;

/// How many definitions deep `sat` looks, beyond those that the types already decide. Its cost is exponential in this.
const SAT_DEPTH: u32 = 4;

/// A way to satisfy a constraint.
#[derive(Clone, Copy)]
struct Candidate<'a> {
    /// The definition's instance, or `None` if the candidate is a given.
    instance: Option<InstanceId>,
    scheme: Scheme<'a>,
}

fn is_overloaded(cx: &Context, constraint: Ty) -> bool {
    cx.tables.is_overloaded(cx.types.class_of(constraint))
}

/// Finds the one definition that can satisfy a constraint. If there are several, it improves the constraint instead.
pub(super) fn choose_definition<'a>(
    cx: &mut Context<'_, 'a>,
    classes: &ClassEnv,
    wanted: &Wanted<'a>,
) -> Checked<Option<InstanceMatch>> {
    let class = cx.types.class_of(wanted.constraint);
    if classes.is_unfinished_overload(class) {
        return Ok(None);
    }
    let goal = cx.normal_form(wanted.constraint);
    let rules = rules_for(cx, classes, std::slice::from_ref(wanted));
    let mut candidates = Vec::new();
    for &scheme in &rules {
        if wanted.scope.assumptions.givens.iter().any(|given| given.constraint == scheme.ty) {
            candidates.push(Candidate { instance: None, scheme });
        }
    }
    for &instance in classes.instances(class) {
        candidates.push(Candidate { instance: Some(instance), scheme: cx.tables[instance].scheme });
    }

    let mut fitting = Vec::new();
    let mut solutions = Vec::new();
    for candidate in candidates {
        let mark = cx.types.mark();
        let own = solutions_by(cx, classes, candidate.scheme, goal, &rules);
        cx.types.undo(mark);
        if !own.is_empty() {
            fitting.push(candidate);
            solutions.extend(own);
        }
    }

    match fitting[..] {
        [] => Err(unsatisfiable(cx, classes, wanted)),
        [Candidate { instance, scheme }] => {
            // If it is a given, the solver's next round finds the constraint equal to it.
            let substitution = cx.types.unknowns_for(scheme.variables);
            let head = cx.types.substitute(scheme.ty, &substitution);
            cx.try_unify(head, goal);
            Ok(instance.map(|instance| InstanceMatch { instance, substitution }))
        }
        _ => {
            sat::improve(cx, goal, &solutions);
            Ok(None)
        }
    }
}

/// The forms that a goal can take if this definition satisfies it. The caller must undo what this solves.
fn solutions_by(cx: &mut Context, classes: &ClassEnv, definition: Scheme, goal: Ty, rules: &[Scheme]) -> Vec<Ty> {
    let (context, head) = definition.instantiate(cx.types);
    if cx.unify(head, goal).is_err() {
        return Vec::new();
    }
    let (goals, side): (Vec<_>, Vec<_>) = context.into_iter().partition(|&premise| is_overloaded(cx, premise));
    let problem = Problem { goals: &goals, rules, side_conditions: &side, observed: goal, max_depth: SAT_DEPTH };
    let solutions = sat(cx, classes, problem);
    if !solutions.found.is_empty() {
        return solutions.found;
    }
    // A solution may lie beyond the bound. All that is known of it then is the goal as it stands.
    let unimproved = cx.types.freeze(goal);
    if solutions.is_partial { vec![unimproved] } else { Vec::new() }
}

impl<'a> Solver<'a> {
    /// Settles an overloaded use that nothing outside `level` can affect, together with all the constraints that share
    /// unknowns with it. Tells whether it learnt anything.
    pub(super) fn resolve_overloads(
        &self,
        cx: &mut Context<'_, 'a>,
        classes: &ClassEnv,
        start: Checkpoint,
        level: Level,
    ) -> Checked<bool> {
        let all = &self.wanted[start.0..];
        let is_ready = |wanted: &Wanted| is_overloaded(cx, wanted.constraint) && !wanted.waits_outside(cx.types, level);
        let Some(position) = all.iter().position(is_ready) else { return Ok(false) };
        let first = &all[position];
        let linked = linked_to(cx, all, position);

        let (goals, side): (Vec<_>, Vec<_>) =
            linked.iter().map(|wanted| wanted.constraint).partition(|&constraint| is_overloaded(cx, constraint));
        // The function type only serves to hold all the goals in one type.
        let observed = cx.types.function(&goals, first.constraint);
        let rules = rules_for(cx, classes, &linked);
        let problem = Problem { goals: &goals, rules: &rules, side_conditions: &side, observed, max_depth: SAT_DEPTH };
        let outer_level = cx.types.level();
        cx.types.set_level(first.scope.level);
        let solutions = sat(cx, classes, problem).found;
        cx.types.set_level(outer_level);

        let mark = cx.types.mark();
        let has_learnt = match solutions[..] {
            [] => return Err(unsatisfiable(cx, classes, first)),
            [only] => cx.try_unify(observed, only) && cx.types.mark() != mark,
            _ => self.apply_defaults(cx, classes, start, level),
        };
        if !has_learnt {
            return Err(with_definitions(cx, classes, first, "is ambiguous: several definitions fit"));
        }
        Ok(true)
    }
}

/// The constraint at a position, and all that are linked to it by a chain of shared unknowns.
fn linked_to<'a>(cx: &Context, all: &[Wanted<'a>], position: usize) -> Vec<Wanted<'a>> {
    let mut others = all.to_vec();
    let mut linked = vec![others.remove(position)];
    loop {
        let constraints: Vec<_> = linked.iter().map(|wanted| wanted.constraint).collect();
        let unknowns = cx.types.unknowns(&constraints);
        let Some(next) = others.iter().position(|other| cx.types.mentions(other.constraint, &unknowns)) else {
            return linked;
        };
        linked.push(others.remove(next));
    }
}

/// What `sat` may use for some constraints: their givens, and the definitions of every name that they can lead to.
fn rules_for<'a>(cx: &Context<'_, 'a>, classes: &ClassEnv, wanted: &[Wanted<'a>]) -> Vec<Scheme<'a>> {
    let mut rules = Vec::new();
    for given in wanted.iter().flat_map(|wanted| wanted.scope.assumptions.givens) {
        if is_overloaded(cx, given.constraint) {
            rules.push(Scheme::monomorphic(given.constraint));
        }
    }
    rules.dedup_by_key(|rule| rule.ty);

    let mut seen = Vec::new();
    let mut worklist: Vec<_> = wanted.iter().map(|wanted| wanted.constraint).collect();
    while let Some(constraint) = worklist.pop() {
        let class = cx.types.class_of(constraint);
        if !cx.tables.is_overloaded(class) || seen.contains(&class) {
            continue;
        }
        seen.push(class);
        for &instance in classes.instances(class) {
            let scheme = cx.tables[instance].scheme;
            worklist.extend(scheme.context);
            rules.push(scheme);
        }
    }
    rules
}

fn unsatisfiable(cx: &Context, classes: &ClassEnv, wanted: &Wanted) -> Diagnostic {
    with_definitions(cx, classes, wanted, "is unsatisfiable: no definition fits")
}

/// An error about a use of an overloaded name, which points to each of the name's definitions.
fn with_definitions(cx: &Context, classes: &ClassEnv, wanted: &Wanted, complaint: &str) -> Diagnostic {
    let mut fault = Diagnostic::new(wanted.span, format!("`{}` {complaint}", cx.printer().show(wanted.constraint)));
    for &instance in classes.instances(cx.types.class_of(wanted.constraint)) {
        let Instance { scheme, span, .. } = cx.tables[instance];
        let definition = Scheme { ty: cx.types.arguments(scheme.ty)[0], ..scheme };
        fault = fault.label(span, format!("a definition of type `{}`", cx.printer().show_scheme(definition)));
    }
    fault
}
