//! Finds the *indices* in a type, which are the arguments of GADTs that some constructor refines, and the *witnesses*,
//! which are GADTs that relate two types.

use crate::haskell::core::{Scheme, Tables, TypeId, TypeTable};
use crate::unify::{Node, Spine, Ty};

/// Whether some constructor refines the parameter of a type at a position. `Refl :: Same a a` refines both of its own:
/// its equality is on the second, and mentions the first.
fn is_refined(tables: &Tables, types: &TypeTable, data: TypeId, position: usize) -> bool {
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

/// Each application of a type constructor in a type, from left to right.
fn applications(types: &TypeTable, ty: Ty) -> Vec<(TypeId, Vec<Ty>)> {
    let mut found = Vec::new();
    let mut worklist = vec![ty];
    while let Some(ty) = worklist.pop()
        && types.take_step()
    {
        let Spine { head, arguments } = types.spine(ty);
        worklist.extend(arguments.iter().rev());
        if let Node::Con(data) = head {
            found.push((data, arguments));
        }
    }
    found
}

/// The indices of each GADT in a type.
pub(super) fn indices(tables: &Tables, types: &TypeTable, ty: Ty) -> Vec<Vec<Ty>> {
    let mut found = Vec::new();
    for (data, arguments) in applications(types, ty) {
        let mut indices = Vec::new();
        for (position, argument) in arguments.into_iter().enumerate() {
            if is_refined(tables, types, data, position) {
                indices.push(types.root(argument));
            }
        }
        if !indices.is_empty() {
            found.push(indices);
        }
    }
    found
}

/// Those in the parameters of a function's type.
pub(super) fn parameter_indices(tables: &Tables, types: &TypeTable, function: Ty) -> Vec<Vec<Ty>> {
    types.parameters(function).into_iter().flat_map(|parameter| indices(tables, types, parameter)).collect()
}

pub(super) fn repeats_variable_in_index(tables: &Tables, types: &TypeTable, scheme: Scheme) -> bool {
    parameter_indices(tables, types, scheme.ty).concat().into_iter().any(|index| {
        let occurrences = types.rigids_from(index, 0);
        occurrences.iter().enumerate().any(|(position, variable)| occurrences[..position].contains(variable))
    })
}

/// A GADT that has two parameters, and refines both.
#[derive(Clone, Copy)]
pub(super) struct Witness {
    pub(super) left: Ty,
    pub(super) right: Ty,
    /// Whether it says just that they are the same.
    pub(super) is_equality: bool,
}

/// The witnesses in a type, from left to right.
pub(super) fn witnesses(tables: &Tables, types: &TypeTable, ty: Ty) -> Vec<Witness> {
    let mut found = Vec::new();
    for (data, arguments) in applications(types, ty) {
        if let [left, right] = arguments[..]
            && is_refined(tables, types, data, 0)
            && is_refined(tables, types, data, 1)
        {
            let is_equality = is_equality(tables, data);
            found.push(Witness { left: types.root(left), right: types.root(right), is_equality });
        }
    }
    found
}

fn is_equality(tables: &Tables, data: TypeId) -> bool {
    let [con] = tables[data].constructors[..] else { return false };
    let typing = &tables[con].typing;
    matches!(*typing.equalities, [(universal, meaning)] if typing.universals == [meaning, universal])
}
