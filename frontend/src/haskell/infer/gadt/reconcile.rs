//! The candidates of the papers, found from the leaves up. `lcg` generalises the alternatives' types. Then each
//! *loose* variable of the result, which no index of an argument mentions, is unified away or tied to an index.

use super::indices::{has_refined_parameter, indices_in};
use super::{Alternative, SEARCH_ALLOWANCE, generalised_copy, types_of};
use crate::haskell::core::{Scheme, Tables, TypeTable};
use crate::haskell::infer::context::Context;
use crate::unify::{Difference, Node, Spine, Ty};

/// Each candidate costs a check of the whole function.
const MAX_CANDIDATES: usize = 24;
/// The tree of choices can be exponential while few of its leaves unify, so its nodes are bounded too.
const MAX_NODES: u32 = 1000;

pub(super) fn candidates<'a>(cx: &mut Context<'_, 'a>, alternatives: &[Alternative]) -> Vec<Scheme<'a>> {
    if alternatives.is_empty() {
        return Vec::new();
    }
    let mut search = Reconciler {
        tables: cx.tables,
        equalities: cx.assumptions.refinements.equalities(),
        alternatives: types_of(alternatives),
        found: Vec::new(),
        nodes: 0,
    };
    search.try_upper_bound(cx.types, alternatives);
    cx.types.with_allowance(SEARCH_ALLOWANCE, |types| search.explore(types));
    search.found
}

struct Reconciler<'r, 'a> {
    tables: &'r Tables<'a>,
    /// The equalities in scope around the function.
    equalities: &'a [(Ty, Ty)],
    alternatives: Vec<Ty>,
    found: Vec<Scheme<'a>>,
    nodes: u32,
}

impl Reconciler<'_, '_> {
    /// Proposes the type of the alternatives that refine nothing, with the data types that the others match. Every type
    /// of the function is an instance of it, so if it checks, it is principal.
    fn try_upper_bound(&mut self, types: &mut TypeTable, alternatives: &[Alternative]) {
        let Some(plain) = alternatives.iter().find(|alternative| !alternative.refines) else { return };
        let mark = types.mark();
        let all_fit = alternatives.iter().all(|alternative| {
            let ty = if alternative.refines { self.keep_only_gadts(types, alternative.ty) } else { alternative.ty };
            types.unify_pairs(&[plain.ty], &[ty], self.equalities)
        });
        if all_fit {
            self.found.push(generalised_copy(types, self.tables.arena, plain.ty));
        }
        types.undo(mark);
    }

    /// The most general type of a function that takes GADTs where this one does.
    fn keep_only_gadts(&self, types: &mut TypeTable, function: Ty) -> Ty {
        let mut parameters = Vec::new();
        for parameter in types.parameters(function) {
            let Spine { head, arguments } = types.spine(parameter);
            if let Node::Con(data) = head
                && has_refined_parameter(self.tables, types, data, arguments.len())
            {
                let unknowns = types.fresh_unknowns(arguments.len());
                parameters.push(types.apply_constructor(data, &unknowns));
            } else {
                parameters.push(types.fresh_unknown());
            }
        }
        let result = types.fresh_unknown();
        types.function(&parameters, result)
    }

    /// Removes the first loose variable of the lcg in each way that unifies, and goes on until none is left.
    fn explore(&mut self, types: &mut TypeTable) {
        if self.found.len() >= MAX_CANDIDATES || self.nodes == MAX_NODES || !types.take_step() {
            return;
        }
        self.nodes += 1;

        let mut differences = Vec::new();
        let lcg = types.lcg_with_differences(&self.alternatives, &mut differences);
        let (parameters, result) = types.split_function(lcg);
        let indices: Vec<_> = parameters.into_iter().flat_map(|ty| indices_in(self.tables, types, ty)).collect();
        let result_indices = indices_in(self.tables, types, result);
        let is_tied = |own: &Difference| indices.iter().any(|&index| types.mentions(index, &[own.variable]));
        let (tied, loose): (Vec<_>, Vec<_>) = differences.into_iter().partition(is_tied);
        let Some(loose) = loose.first() else {
            self.found.push(generalised_copy(types, self.tables.arena, lcg));
            return;
        };

        for target in targets(types, loose, tied, &result_indices) {
            let mark = types.mark();
            if types.unify_pairs(&loose.column, &target, self.equalities) {
                self.explore(types);
            }
            types.undo(mark);
        }
    }
}

/// The columns that a loose variable's column may be unified with, the likeliest first.
fn targets(types: &mut TypeTable, loose: &Difference, tied: Vec<Difference>, result_indices: &[Ty]) -> Vec<Vec<Ty>> {
    // It may follow an index, or be the same in all alternatives.
    let mut targets: Vec<_> = tied.into_iter().map(|difference| difference.column).collect();
    let uniform = vec![loose.column[0]; loose.column.len()];
    match result_indices.iter().position(|&index| index == loose.variable) {
        // The indices of a result, as in `Ty a -> Ty b -> Maybe (Same a b)`, most likely follow those of the arguments.
        Some(position) if targets.len() > 1 => {
            let first = position % targets.len();
            targets.rotate_left(first);
            targets.push(uniform);
        }
        _ => targets.insert(0, uniform),
    }

    // Or it may be an application in all alternatives, whose parts are then reconciled in turn.
    if loose.column.iter().any(|&ty| types.is_application(ty)) {
        let parts = types.fresh_unknowns(2 * loose.column.len());
        targets.push(parts.chunks(2).map(|pair| types.apply(pair[0], &[pair[1]])).collect());
    }
    targets
}
