//! Drops each kind of command, binding and arm, and swaps the operands of each construct that is not a primitive.
//!
//! None is left out. A command that is not a `let` has nothing after it, so dropping it leaves one that stops.

use super::derive;
use crate::mutant::{Bug, Mutant};
use crate::query::{Class, is_thunk};
use crate::site::{Fired, Site};
use kontra::ir::{Atom, Command, Pattern, Program, Value};

/// A kind of command, binding or pattern.
struct Kind<T> {
    name: &'static str,
    includes: fn(&T) -> bool,
}

const COMMANDS: [Kind<Command>; 5] = [
    Kind { name: "jump", includes: |command| matches!(command, Command::Jump(..)) },
    Kind { name: "case", includes: |command| !command.arms().is_empty() },
    Kind { name: "force", includes: |command| matches!(command, Command::Force(..)) },
    Kind { name: "raise", includes: |command| matches!(command, Command::Raise(_)) },
    Kind { name: "catch", includes: |command| matches!(command, Command::Catch(_)) },
];

const CONSTRUCTOR: Kind<Value> = Kind { name: "constructor", includes: |value| matches!(value, Value::Construct(..)) };
const FOREIGN: Kind<Value> = Kind { name: "foreign", includes: |value| matches!(value, Value::Foreign(..)) };

const BINDINGS: [Kind<Value>; 5] = [
    Kind { name: "continuation", includes: |value| matches!(value, Value::Continuation(..)) },
    Kind { name: "thunk", includes: is_thunk },
    Kind { name: "primitive", includes: |value| matches!(value, Value::Primitive(..)) },
    CONSTRUCTOR,
    FOREIGN,
];

const PATTERNS: [Kind<Pattern>; 4] = [
    Kind { name: "constructor", includes: |pattern| matches!(pattern, Pattern::Constructor(..)) },
    Kind { name: "int", includes: |pattern| matches!(pattern, Pattern::Int(_)) },
    Kind { name: "i64", includes: |pattern| matches!(pattern, Pattern::I64(_)) },
    Kind { name: "default", includes: |pattern| matches!(pattern, Pattern::Default) },
];

pub fn mutants() -> Vec<Mutant> {
    let mut mutants = vec![
        derive("bypass:case".into(), Bug::Behaviour, bypass_case),
        derive("bypass:force".into(), Bug::Typing, bypass_force),
        derive("bypass:catch".into(), Bug::Behaviour, |site| site.drop_catch()),
        derive("operands:jump".into(), Bug::Behaviour, swap_arguments),
        derive("operands:case".into(), Bug::Behaviour, swap_arms),
    ];
    for Kind { name, includes } in COMMANDS {
        let stop =
            move |site: &mut Site| if includes(site.command()) { site.set(Command::unreachable()) } else { None };
        mutants.push(derive(format!("drop:{name}"), Bug::Behaviour, stop));
    }
    for Kind { name, includes } in BINDINGS {
        mutants.push(derive(format!("drop:let:{name}"), Bug::Typing, move |site| drop_group(site, includes)));
    }
    for Kind { name, includes } in PATTERNS {
        mutants.push(derive(format!("drop:arm:{name}"), Bug::Behaviour, move |site| drop_arm(site, includes)));
    }
    for Kind { name, includes } in [CONSTRUCTOR, FOREIGN] {
        mutants.push(derive(format!("operands:{name}"), Bug::Behaviour, move |site| swap_operands(site, includes)));
    }
    mutants
}

fn bypass_case(site: &mut Site) -> Fired {
    let arm = site.command().arms().iter().find(|arm| arm.pattern.fields().is_empty())?;
    site.continue_at(arm.body)
}

fn bypass_force(site: &mut Site) -> Fired {
    let Command::Force(thunk, continuation) = *site.command() else { return None };
    site.set(Command::Jump(continuation, vec![thunk]))
}

fn drop_group(site: &mut Site, class: Class) -> Fired {
    if !site.command().bindings().iter().any(|binding| class(&binding.value)) {
        return None;
    }
    site.continue_at(site.body()?)
}

fn drop_arm(site: &mut Site, includes: fn(&Pattern) -> bool) -> Fired {
    let Command::Case(_, arms) = site.command_mut() else { return None };
    let position = arms.iter().position(|arm| includes(&arm.pattern))?;
    arms.remove(position);
    Some(())
}

/// Swaps the bodies of the first two arms.
fn swap_arms(site: &mut Site) -> Fired {
    let [first, second, ..] = site.command_mut().arms_mut() else { return None };
    if !first.pattern.fields().is_empty() || !second.pattern.fields().is_empty() {
        return None;
    }
    std::mem::swap(&mut first.body, &mut second.body);
    Some(())
}

/// The position of the first atom that could change places with the next.
fn first_swappable(program: &Program, atoms: &[Atom]) -> Option<usize> {
    let is_alike = |pair: &[Atom]| program.representation_of(pair[0]) == program.representation_of(pair[1]);
    atoms.windows(2).position(|pair| pair[0] != pair[1] && is_alike(pair))
}

fn swap_arguments(site: &mut Site) -> Fired {
    let first = first_swappable(site.program, site.command().arguments())?;
    let Command::Jump(_, arguments) = site.command_mut() else { return None };
    arguments.swap(first, first + 1);
    Some(())
}

fn swap_operands(site: &mut Site, class: Class) -> Fired {
    let value = site.value().filter(|value| class(value))?;
    let first = first_swappable(site.program, value.atoms())?;
    site.command_mut().bindings_mut()[0].value.atoms_mut().swap(first, first + 1);
    Some(())
}
