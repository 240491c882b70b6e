//! Turns the constraints that a binding leaves unsolved into the context of its scheme.
//!
//! Each method here is called at the level outside the binding, after the constraints have been simplified.

use super::{Checkpoint, Solver, Wanted, solve_from_givens};
use crate::haskell::core::{Checked, Scheme, VarId};
use crate::haskell::infer::assumptions::assume_constraints;
use crate::haskell::infer::classes::ClassEnv;
use crate::haskell::infer::context::Context;
use crate::haskell::syntax::Extension;
use crate::unify::Ty;
use kontra_cps::Span;
use rustc_hash::FxHashSet;

pub(crate) struct Generalised<'a> {
    /// The scheme of the first type. The others share its variables and its context.
    pub(crate) scheme: Scheme<'a>,
    /// A variable for the dictionary of each constraint in the context.
    pub(crate) dictionaries: &'a [VarId],
}

impl<'a> Solver<'a> {
    /// The rule Gen. Quantifies the unknowns of `types` that nothing outside knows, with the constraints on them.
    pub(crate) fn generalise(
        &mut self,
        cx: &mut Context<'_, 'a>,
        classes: &ClassEnv,
        types: &[Ty],
        start: Checkpoint,
        span: Span,
    ) -> Checked<Generalised<'a>> {
        // A constraint on a quantified unknown brings its other unknowns with it, and they may bring more constraints.
        let inner_level = cx.types.level() + 1;
        let mut variables = cx.types.unknowns_from(types, inner_level);
        let mut quantified = Vec::new();
        loop {
            let count_before = quantified.len();
            let is_on_variables = |wanted: &mut Wanted| cx.types.mentions(wanted.constraint, &variables);
            quantified.extend(self.wanted.extract_if(start.0.., is_on_variables));
            if quantified.len() == count_before {
                break;
            }
            // The new constraints join the list as types, and the next line reduces it to unknowns again.
            variables.extend(quantified[count_before..].iter().map(|wanted| wanted.constraint));
            variables = cx.types.unknowns_from(&variables, inner_level);
        }
        let context = minimal_context(cx, classes, &quantified)?;
        cx.types.generalise(&variables);

        // The new context now solves the constraints that it was made from.
        let outer = cx.assumptions;
        let dictionaries = assume_constraints(cx, &context, span);
        let givens = cx.assumptions.givens;
        for wanted in &quantified {
            cx.assumptions = wanted.scope.assumptions;
            solve_from_givens(cx, wanted, givens);
        }
        cx.assumptions = outer;
        cx.check_size(span)?;

        let scheme =
            Scheme { variables: cx.tables.slice(&variables), context: cx.tables.slice(&context), ty: types[0] };
        Ok(Generalised { scheme, dictionaries })
    }

    /// [`Solver::generalise`] under the monomorphism restriction. An unknown that has a constraint is not quantified,
    /// but passes to the enclosing scope.
    pub(crate) fn generalise_restricted(
        &self,
        cx: &mut Context<'_, 'a>,
        types: &[Ty],
        start: Checkpoint,
        span: Span,
    ) -> Checked<Generalised<'a>> {
        let level = cx.types.level();
        let unknowns = cx.types.unknowns_from(types, level + 1);
        let constraints: Vec<_> = self.constraints_since(start).collect();
        let constrained: FxHashSet<_> = cx.types.unknowns_from(&constraints, level + 1).into_iter().collect();
        let mut variables = Vec::new();
        for unknown in unknowns {
            if constrained.contains(&unknown) {
                cx.types.lower_level(unknown, level);
            } else {
                variables.push(unknown);
            }
        }
        cx.types.generalise(&variables);
        cx.check_size(span)?;

        let scheme = Scheme { variables: cx.tables.slice(&variables), context: &[], ty: types[0] };
        Ok(Generalised { scheme, dictionaries: &[] })
    }

    /// For bindings that were checked against proposed schemes, the constraints that each scheme lacks. They outlast an
    /// undo.
    pub(crate) fn missing_contexts(
        &self,
        cx: &mut Context<'_, 'a>,
        classes: &ClassEnv,
        schemes: &[Scheme<'a>],
        start: Checkpoint,
    ) -> Checked<Vec<Vec<Ty>>> {
        let inner_level = cx.types.level() + 1;
        let mut missing = vec![Vec::new(); schemes.len()];
        for wanted in &self.wanted[start.0..] {
            let constraint = wanted.normal_form(cx.types);
            let inner_rigids = cx.types.rigids_from(constraint, inner_level);
            if inner_rigids.is_empty() {
                // A constraint on a variable from outside is left to the enclosing binding.
                if !is_on_constructor(cx, constraint) {
                    continue;
                }
            } else if let Some(owner) = schemes.iter().position(|scheme| binds_all(scheme, &inner_rigids))
                && cx.types.unknowns_from(&[constraint], inner_level).is_empty()
            {
                // It is on the variables of one scheme, whose context can provide it.
                missing[owner].push(*wanted);
                continue;
            }
            if classes.is_hopeless(cx, constraint) {
                return Err(classes.no_instance(cx, wanted.constraint, wanted.span));
            }
        }

        let mut contexts = Vec::new();
        for wanted in &missing {
            let context = minimal_context(cx, classes, wanted)?;
            contexts.push(context.into_iter().map(|constraint| cx.types.freeze(constraint)).collect());
        }
        Ok(contexts)
    }
}

fn binds_all(scheme: &Scheme, variables: &[Ty]) -> bool {
    variables.iter().all(|variable| scheme.variables.contains(variable))
}

/// Whether the first argument of a constraint is headed by a type constructor.
fn is_on_constructor(cx: &Context, constraint: Ty) -> bool {
    cx.types.arguments(constraint).first().is_some_and(|&argument| cx.types.head(argument).is_some())
}

/// Each constraint once, without those that another implies through its superclasses.
fn minimal_context(cx: &mut Context, classes: &ClassEnv, wanted: &[Wanted]) -> Checked<Vec<Ty>> {
    let mut context = Vec::new();
    let mut implied = Vec::new();
    for wanted in wanted {
        let constraint = wanted.normal_form(cx.types);
        if cx.types.contains(&context, constraint) {
            continue;
        }
        // A constraint such as `Num [a]` in an inferred type nearly always hides a mistake.
        let has_one_parameter = cx.tables[cx.types.class_of(constraint)].class.parameters.len() == 1;
        if has_one_parameter && !cx.has(Extension::FlexibleContexts) && is_on_constructor(cx, constraint) {
            return Err(classes.no_instance(cx, wanted.constraint, wanted.span));
        }
        context.push(constraint);

        let mut worklist = cx.superclasses_of(constraint);
        while let Some(superclass) = worklist.pop() {
            worklist.extend(cx.superclasses_of(superclass));
            implied.push(superclass);
        }
    }
    context.retain(|&constraint| !cx.types.contains(&implied, constraint));
    Ok(context)
}
