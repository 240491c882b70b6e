//! Drops each kind of effect, duplicates it, and reorders each pair of kinds.
//!
//! Left out, because they change nothing:
//! - dropping anything that only reads or allocates, and any change to `world.sync`, which does nothing;
//! - duplicating anything but output, since a second store or division does what the first did;
//! - reordering two effects unless they share a resource and one of them writes it.
//!
//! A division reads the output, as it may stop the program there. A C function writes the output and reads bytes. It
//! could write bytes too, but none that the verifier runs does, so no term could tell.

use super::derive;
use crate::edit::move_binding;
use crate::literal::raw;
use crate::mutant::{Bug, Mutant};
use crate::query::{count_uses, is_division, is_foreign_effect, is_ordered, value_of};
use crate::site::{Fired, Site};
use kontra::ir::{Binding, CommandId, Effect, Primitive, Program, Representation, Type, Value};

#[derive(Clone, Copy, PartialEq)]
enum Resource {
    Output,
    Cells,
    Arrays,
    StrictCells,
    StrictArrays,
    Bytes,
}

#[derive(Clone, Copy)]
enum Kind {
    Primitive(Primitive),
    Division,
    /// A call to a C function that takes a token.
    Foreign,
}

impl Kind {
    fn all() -> Vec<Self> {
        let mut kinds = vec![Kind::Division, Kind::Foreign];
        for &primitive in Primitive::ALL {
            if resource_of(primitive).is_some() {
                kinds.push(Kind::Primitive(primitive));
            }
        }
        kinds
    }

    fn name(self) -> &'static str {
        match self {
            Kind::Primitive(primitive) => primitive.name(),
            Kind::Division => "division",
            Kind::Foreign => "foreign",
        }
    }

    fn writes(self) -> Option<Resource> {
        match self {
            Kind::Primitive(primitive) if primitive.effect() == Effect::Writes => resource_of(primitive),
            Kind::Primitive(_) | Kind::Division => None,
            Kind::Foreign => Some(Resource::Output),
        }
    }

    fn touches(self, resource: Resource) -> bool {
        match self {
            Kind::Primitive(primitive) => resource_of(primitive) == Some(resource),
            Kind::Division => resource == Resource::Output,
            Kind::Foreign => resource == Resource::Output || resource == Resource::Bytes,
        }
    }

    fn disturbs(self, other: Kind) -> bool {
        self.writes().is_some_and(|resource| other.touches(resource))
    }

    fn is_at(self, program: &Program, id: CommandId) -> bool {
        let Some(value) = value_of(&program[id]) else { return false };
        match self {
            Kind::Primitive(wanted) => matches!(value, Value::Primitive(primitive, _) if *primitive == wanted),
            Kind::Division => is_division(value),
            Kind::Foreign => is_foreign_effect(program, value),
        }
    }
}

/// What a primitive reads or writes. It follows from the type of the operand after the token.
fn resource_of(primitive: Primitive) -> Option<Resource> {
    match primitive.parameters() {
        [Type::World, Type::Int] => Some(Resource::Output),
        [Type::World, Type::Bytes, ..] => Some(Resource::Bytes),
        [Type::World, Type::Apply(head, _), ..] if **head == Type::Cell => Some(Resource::Cells),
        [Type::World, Type::Apply(head, _), ..] if **head == Type::Array => Some(Resource::Arrays),
        [Type::World, Type::Apply(head, _), ..] if **head == Type::StrictCell => Some(Resource::StrictCells),
        [Type::World, Type::Apply(head, _), ..] if **head == Type::StrictArray => Some(Resource::StrictArrays),
        _ => None,
    }
}

pub fn mutants() -> Vec<Mutant> {
    let mut mutants = Vec::new();
    for kind in Kind::all() {
        let name = kind.name();
        if kind.writes().is_some() {
            mutants.push(derive(format!("drop:{name}"), Bug::Behaviour, move |site| drop_effect(site, kind)));
        }
        if kind.writes() == Some(Resource::Output) {
            mutants.push(derive(format!("duplicate:{name}"), Bug::Behaviour, move |site| duplicate(site, kind)));
        }
        for next in Kind::all() {
            if kind.disturbs(next) || next.disturbs(kind) {
                let name = format!("reorder:{name}:{}", next.name());
                mutants.push(derive(name, Bug::Behaviour, move |site| reorder(site, kind, next)));
            }
        }
    }
    mutants
}

fn drop_effect(site: &mut Site, kind: Kind) -> Fired {
    if !kind.is_at(site.program, site.id) || site.program.representation(site.binding()?.var) != Representation::I64 {
        return None;
    }
    site.forward(raw(0))
}

fn duplicate(site: &mut Site, kind: Kind) -> Fired {
    if !kind.is_at(site.program, site.id) {
        return None;
    }
    let original = site.binding()?.clone();
    let copy = Binding::new(site.program.fresh_like(original.var), original.value);
    site.program.bind_before(site.id, copy);
    Some(())
}

/// Swaps an effect with the next one on its spine, if the data that flows between them allows it.
fn reorder(site: &mut Site, first_kind: Kind, second_kind: Kind) -> Fired {
    let first = site.id;
    if !first_kind.is_at(site.program, first) {
        return None;
    }
    let second = site.following().into_iter().find(|&id| is_ordered(site.program, id))?;
    if !second_kind.is_at(site.program, second) {
        return None;
    }

    // The first moves down if its result is not needed until after the second.
    let (_, rest) = site.program[second].group()?;
    if site.uses()? == count_uses(site.program, rest, site.binding()?.var) {
        return move_binding(site.program, first, rest);
    }

    // Otherwise the second moves up, if it needs nothing that is bound on the way.
    let program = &*site.program;
    let passed = program.spine(first).take_while(|&id| id != second).flat_map(|id| program[id].bindings());
    let dependencies: u32 = passed.map(|binding| program[second].count_uses(binding.var)).sum();
    if dependencies > 0 {
        return None;
    }
    move_binding(site.program, second, first)
}
