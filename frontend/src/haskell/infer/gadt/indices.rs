//! Finds the *indices* in a type: the arguments of GADTs that some constructor refines.

use crate::haskell::core::{Tables, TypeId, TypeTable};
use crate::unify::{Node, Spine, Ty};
use kontra_cps::support::ensure_sufficient_stack;

/// Whether some constructor refines the parameter of a type at a position. `Refl :: Same a a` refines both of its own:
/// its equality is on the second, and mentions the first.
pub(super) fn is_refined(tables: &Tables, types: &TypeTable, data: TypeId, position: usize) -> bool {
    for &con in &tables[data].constructors {
        let typing = &tables[con].typing;
        for &(universal, meaning) in typing.equalities {
            let parameter = typing.universals[position];
            if universal == parameter || types.mentions(meaning, &[parameter]) {
                return true;
            }
        }
    }
    false
}

/// Whether any of the first `count` parameters of a type is refined.
pub(crate) fn has_refined_parameter(tables: &Tables, types: &TypeTable, data: TypeId, count: usize) -> bool {
    (0..count).any(|position| is_refined(tables, types, data, position))
}

/// The outermost indices in a type, from left to right.
pub(super) fn indices_in(tables: &Tables, types: &TypeTable, ty: Ty) -> Vec<Ty> {
    let mut indices = Vec::new();
    collect_indices(tables, types, ty, &mut indices);
    indices
}

fn collect_indices(tables: &Tables, types: &TypeTable, ty: Ty, indices: &mut Vec<Ty>) {
    let Spine { head, arguments } = types.spine(ty);
    for (position, argument) in arguments.into_iter().enumerate() {
        if !types.take_step() {
            return;
        }
        if matches!(head, Node::Con(data) if is_refined(tables, types, data, position)) {
            indices.push(types.root(argument));
        } else {
            ensure_sufficient_stack(|| collect_indices(tables, types, argument, indices));
        }
    }
}

/// How many parameters of a function have some index without a variable.
pub(super) fn count_fixed_indices(tables: &Tables, types: &TypeTable, function: Ty) -> usize {
    let is_fixed =
        |&parameter: &Ty| indices_in(tables, types, parameter).into_iter().any(|ty| !types.has_variables(ty));
    types.parameters(function).into_iter().filter(is_fixed).count()
}
