//! Solves the constraints of System CT. Unlike a class, an overloaded name is closed: all its definitions are known.
//! So `sat` can choose a definition, or improve a constraint, before the types decide.

use super::{Checkpoint, Solver, Wanted};
use crate::haskell::core::{Checked, Instance, InstanceId, Scheme};
use crate::haskell::infer::classes::{ClassEnv, InstanceMatch};
use crate::haskell::infer::context::Context;
use crate::haskell::infer::sat::{self, Problem, sat};
use crate::unify::{Level, Ty};
use kontra_cps::Diagnostic;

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
    let givens = givens_of(cx, std::slice::from_ref(wanted));
    let mut candidates = Vec::new();
    for &given in &givens {
        if cx.types.class_of(given) == class {
            candidates.push(Candidate { instance: None, scheme: Scheme::monomorphic(given) });
        }
    }
    for &instance in classes.instances(class) {
        candidates.push(Candidate { instance: Some(instance), scheme: cx.tables[instance].scheme });
    }

    // The definitions' own types often decide all that a search could, and a search is costly.
    let mut forms = Vec::new();
    candidates.retain(|candidate| {
        let form = form_under(cx, candidate.scheme, goal);
        forms.extend(form);
        form.is_some()
    });
    if let [only] = candidates[..]
        && has_premises(cx, only.scheme)
    {
        return Ok(choose(cx, only, goal));
    }
    if candidates.len() > 1 {
        sat::improve(cx, goal, &forms);
    }

    // Those without premises go first. Once two fit and the solutions agree on nothing, the rest cannot matter.
    candidates.sort_by_key(|candidate| has_premises(cx, candidate.scheme));
    let mut fitting = Vec::new();
    let mut solutions = Vec::new();
    for candidate in candidates {
        if fitting.len() > 1 && sat::improvement(cx, goal, &solutions).is_none() {
            return Ok(None);
        }
        let mark = cx.types.mark();
        let own = solutions_by(cx, classes, candidate.scheme, goal, &rules, &givens);
        cx.types.undo(mark);
        if !own.is_empty() {
            fitting.push(candidate);
            solutions.extend(own);
        }
    }

    match fitting[..] {
        [] => Err(unsatisfiable(cx, classes, wanted)),
        [only] => Ok(choose(cx, only, goal)),
        _ => {
            sat::improve(cx, goal, &solutions);
            Ok(None)
        }
    }
}

/// Whether a definition needs some overloaded name in turn.
fn has_premises(cx: &Context, definition: Scheme) -> bool {
    definition.context.iter().any(|&constraint| is_overloaded(cx, constraint))
}

/// The form that a goal takes under a definition's type alone, if the two unify.
fn form_under(cx: &mut Context, definition: Scheme, goal: Ty) -> Option<Ty> {
    let mark = cx.types.mark();
    let (_, head) = definition.instantiate(cx.types);
    let form = if cx.try_unify(head, goal) { Some(cx.types.freeze(goal)) } else { None };
    cx.types.undo(mark);
    form
}

/// Commits a goal to a candidate. If that is a given, the solver's next round finds the constraint equal to it.
fn choose(cx: &mut Context, Candidate { instance, scheme }: Candidate, goal: Ty) -> Option<InstanceMatch> {
    let substitution = cx.types.unknowns_for(scheme.variables);
    let head = cx.types.substitute(scheme.ty, &substitution);
    cx.try_unify(head, goal);
    instance.map(|instance| InstanceMatch { instance, substitution })
}

/// The forms that a goal can take if this definition satisfies it. The caller must undo what this solves.
fn solutions_by(
    cx: &mut Context,
    classes: &ClassEnv,
    definition: Scheme,
    goal: Ty,
    rules: &[Scheme],
    givens: &[Ty],
) -> Vec<Ty> {
    let (context, head) = definition.instantiate(cx.types);
    if cx.unify(head, goal).is_err() {
        return Vec::new();
    }
    let solutions = sat(cx, classes, Problem { constraints: &context, rules, givens, observed: goal });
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

        let constraints: Vec<_> = linked.iter().map(|wanted| wanted.constraint).collect();
        // The function type only serves to hold all the constraints in one type.
        let observed = cx.types.function(&constraints, first.constraint);
        let rules = rules_for(cx, classes, &linked);
        let givens = givens_of(cx, &linked);
        let problem = Problem { constraints: &constraints, rules: &rules, givens: &givens, observed };
        let solutions = solutions_at(cx, classes, problem, first.scope.level);

        let has_learnt = match solutions[..] {
            [] => return Err(unsatisfiable(cx, classes, first)),
            [only] => adopt(cx, observed, only),
            _ => {
                choose_context_variables(cx, classes, problem, first) || self.apply_defaults(cx, classes, start, level)
            }
        };
        if !has_learnt {
            return Err(with_definitions(cx, classes, first, "is ambiguous: several definitions fit"));
        }
        Ok(true)
    }
}

/// The solutions of a problem, whose new unknowns have a level.
fn solutions_at(cx: &mut Context, classes: &ClassEnv, problem: Problem, level: Level) -> Vec<Ty> {
    let outer_level = cx.types.level();
    cx.types.set_level(level);
    let solutions = sat(cx, classes, problem).found;
    cx.types.set_level(outer_level);
    solutions
}

/// Takes a solution, and tells whether that taught anything.
fn adopt(cx: &mut Context, observed: Ty, solution: Ty) -> bool {
    let mark = cx.types.mark();
    cx.try_unify(observed, solution) && cx.types.mark() != mark
}

/// Solves an ambiguous problem from the givens alone, if they fit it with variables that only a signature's context
/// has. Such a variable exists to stand for an ambiguous type in the body, which each use of the signature then settles.
fn choose_context_variables(cx: &mut Context, classes: &ClassEnv, problem: Problem, wanted: &Wanted) -> bool {
    let known = cx.types.rigids_from(problem.observed, 0);
    for solution in solutions_at(cx, classes, Problem { rules: &[], ..problem }, wanted.scope.level) {
        let mut chosen = cx.types.rigids_from(solution, 0);
        chosen.retain(|variable| !known.contains(variable));
        if !chosen.is_empty()
            && chosen.iter().all(|variable| wanted.scope.assumptions.context_variables.contains(variable))
        {
            return adopt(cx, problem.observed, solution);
        }
    }
    false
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

/// What the scopes of some constraints provide, each once.
fn givens_of(cx: &Context, wanted: &[Wanted]) -> Vec<Ty> {
    let mut givens = Vec::new();
    for given in wanted.iter().flat_map(|wanted| wanted.scope.assumptions.givens) {
        if !cx.types.contains(&givens, given.constraint) {
            givens.push(given.constraint);
        }
    }
    givens
}

/// The definitions of every name that some constraints can lead to.
fn rules_for<'a>(cx: &Context<'_, 'a>, classes: &ClassEnv, wanted: &[Wanted<'a>]) -> Vec<Scheme<'a>> {
    let mut rules = Vec::new();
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
    let fault = with_definitions(cx, classes, wanted, "is unsatisfiable: no definition fits");
    if cx.types.rigids_from(wanted.constraint, 0).is_empty() {
        return fault;
    }
    fault.note(format!("a signature can ask for one, with `{{{}}} =>`", cx.printer().show(wanted.constraint)))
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
