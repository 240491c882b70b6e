//! Swaps each primitive for each other of its type, swaps its operands, and replaces it with one of them.
//!
//! Left out: swapping the two primitives that make a token, which do the same at run time, and swapping the operands
//! of a commutative primitive. `f64.add` and `f64.mul` count as such, because the payload of a NaN is unspecified.

use super::derive;
use crate::mutant::{Bug, Mutant};
use crate::site::{Fired, Site};
use kontra::ir::{Primitive, Type, Value};

/// The last part of the name of each commutative primitive.
const COMMUTATIVE: [&str; 8] = ["add", "mul", "gcd", "and", "or", "xor", "eq", "same"];

pub fn mutants() -> Vec<Mutant> {
    let mut mutants = Vec::new();
    for &primitive in Primitive::ALL {
        let name = primitive.name();
        let parameters = primitive.parameters();

        for &other in Primitive::ALL {
            let has_same_type = other.parameters() == parameters && other.result() == primitive.result();
            if other != primitive && has_same_type && *primitive.result() != Type::World {
                let swap = move |site: &mut Site| swap_primitive(site, primitive, other);
                mutants.push(derive(format!("swap:{name}:{}", other.name()), Bug::Behaviour, swap));
            }
        }

        let is_commutative = name.rsplit('.').next().is_some_and(|operation| COMMUTATIVE.contains(&operation));
        if !is_commutative && let Some(first) = parameters.windows(2).position(|pair| pair[0] == pair[1]) {
            let swap = move |site: &mut Site| swap_operands(site, primitive, first);
            mutants.push(derive(format!("operands:{name}"), Bug::Behaviour, swap));
        }

        if parameters.first() == Some(primitive.result()) {
            let bypass = move |site: &mut Site| {
                let operand = use_of(site, primitive)?.atoms()[0];
                site.forward(operand)
            };
            mutants.push(derive(format!("bypass:{name}"), Bug::Behaviour, bypass));
        }
    }
    mutants
}

/// The right-hand side at a site, if it applies this primitive.
fn use_of<'s>(site: &'s mut Site, wanted: Primitive) -> Option<&'s mut Value> {
    let value = &mut site.command_mut().bindings_mut().first_mut()?.value;
    if matches!(value, Value::Primitive(primitive, _) if *primitive == wanted) { Some(value) } else { None }
}

fn swap_primitive(site: &mut Site, primitive: Primitive, replacement: Primitive) -> Fired {
    let value = use_of(site, primitive)?;
    *value = Value::Primitive(replacement, value.atoms().to_vec());
    Some(())
}

/// Swaps the operand at `first` with the next.
fn swap_operands(site: &mut Site, primitive: Primitive, first: usize) -> Fired {
    let operands = use_of(site, primitive)?.atoms_mut();
    if operands[first] == operands[first + 1] {
        return None;
    }
    operands.swap(first, first + 1);
    Some(())
}
