//! Worker/wrapper unboxing: a product that a continuation only takes apart is passed as its fields, and so is one that
//! a function always builds to return.
//!
//!     let f(p, r) = case p of { Int(n) -> … let q = Int(m) in r(q) } in …
//!     ~>    let f(n, r) = … r(m) in …
//!
//! A result changes only if those of all the functions called last change too, so that tail calls stay tail calls.
//! Typing is preserved, because each such parameter or result was already known to have the product's type.

use super::flow::{Returns, settle};
use super::reshape::{Change, Changes, allows, reshape};
use crate::facts::{Census, Marked, arguments, prepare};
use cranelift_entity::SecondaryMap;
use kontra_cps::*;

const MAX_PARAMETERS: usize = 10;
const MAX_RESULTS: usize = 4;

pub(crate) fn unbox(program: &mut Program) {
    prepare(program);
    let census = Census::of(program);
    let mut changes = taken_apart(program, &census);
    let built =
        |atom: Atom, changes: &Changes| match (atom.operand, atom.var().and_then(|var| census.value(program, var))) {
            _ if atom.ready => None,
            (Operand::Constructor(constructor), _) | (_, Some(&Value::Construct(constructor, _))) => {
                program.is_product(constructor).then_some(Change::Unpack(constructor))
            }
            _ => Some(changes[atom.var()?]).filter(|&change| change != Change::Keep),
        };
    let mut flows = Vec::new();
    for (var, parameters, _) in
        census.continuations(program).filter(|&(var, ..)| !census.escapes(var) && program.signature(var).is_none())
    {
        let open =
            parameters.iter().enumerate().filter(|&(_, &own)| changes[own] == Change::Keep && !program.is_local(own));
        flows.extend(
            open.map(|(at, &own)| (own, census.calls[var].iter().map(|&call| arguments(program, call)[at]).collect())),
        );
    }
    // One that is built by every caller but used whole would only be built again, unless it is a number or is passed
    // on.
    let is_cheap = |change: &Change| match *change {
        Change::Unpack(id) => program.is_number(id) || program.is_newtype(id) || program[id].fields.is_empty(),
        _ => false,
    };
    settle(&flows, &mut changes, |atom, changes| built(atom, changes).filter(is_cheap));
    limit(program, &census, &mut changes);
    let mut results = Vec::new();
    let signed: Vec<_> = census.continuations(program).filter(|&(var, ..)| program.signature(var).is_some()).collect();
    for (result, mut flow) in Returns::of(program, &census).flows(program, &census, Change::Keep) {
        // A number is cheap to take apart, wherever it came from, once some other result has shown the type.
        let is_number =
            flow.sources.iter().any(|&source| built(source, &changes).is_some_and(|change| is_cheap(&change)));
        if is_number {
            flow.sources.retain(|&source| {
                built(source, &changes).is_some() || source.var().is_some_and(|var| program.is_local(var))
            });
        }
        results.extend((is_number || !flow.forces).then_some((result, flow.sources)));
    }
    results.retain(|(result, _)| {
        signed.iter().all(|(_, parameters, _)| parameters.last() != Some(result))
            || results_fit(program, &signed, *result)
    });
    let is_small = |change: &Change| matches!(*change, Change::Unpack(id) if program[id].fields.len() <= MAX_RESULTS);
    settle(&results, &mut changes, |atom, changes| built(atom, changes).filter(is_small));
    reshape(program, &census, &changes, SecondaryMap::new());
}

/// Whether the result in a function's signature is written as a product, and not as a variable or a hole.
fn results_fit(program: &Program, signed: &[(Var, &[Var], CommandId)], result: Var) -> bool {
    signed.iter().filter(|(_, parameters, _)| parameters.last() == Some(&result)).all(|&(var, parameters, _)| {
        let fits = |&constructor: &ConstructorId| {
            allows(program, var, parameters, parameters.len() - 1, Change::Unpack(constructor))
        };
        program.data().any(|(_, data)| data.constructors.first().is_some_and(fits))
    })
}

/// The parameters that are matched, or passed to one that is. One that is also needed whole must be a number.
fn taken_apart(program: &Program, census: &Census) -> Changes {
    let (mut news, mut whole) = (Vec::new(), census.uses.clone());
    for &id in &census.commands {
        if let Command::Case(scrutinee, arms) = &program[id]
            && let (Some(var), Some(&Arm { pattern: Pattern::Constructor(constructor, _), .. })) =
                (scrutinee.var(), arms.first())
            && program.is_product(constructor)
        {
            whole[var] -= 1;
            news.push((var, constructor));
        }
    }
    let mut places = SecondaryMap::<Var, Option<(Var, usize)>>::new();
    for (var, parameters, _) in census.continuations(program).filter(|&(var, ..)| !census.calls[var].is_empty()) {
        for (at, &parameter) in parameters.iter().enumerate() {
            places[parameter] = Some((var, at));
            whole[parameter] -=
                census.calls[var].iter().filter(|&&call| arguments(program, call)[at] == parameter.into()).count()
                    as u32;
        }
    }
    let mut changes = Changes::new();
    while let Some((parameter, constructor)) = news.pop() {
        let Some((var, at)) = places[parameter].filter(|_| changes[parameter] == Change::Keep) else { continue };
        let parameters = census.continuation(program, var).map_or(&[][..], |(parameters, _)| parameters);
        let passed = || census.calls[var].iter().filter_map(|&call| arguments(program, call)[at].var());
        let is_fresh = |source: Var| {
            source == parameter
                || matches!(census.value(program, source), Some(Value::Construct(..))) && census.uses[source] == 1
        };
        let is_free = whole[parameter] == 0
            || program.is_number(constructor)
            || program.is_newtype(constructor)
            || passed().all(is_fresh);
        if is_free && allows(program, var, parameters, at, Change::Unpack(constructor)) {
            changes[parameter] = Change::Unpack(constructor);
            for source in passed().filter(|&source| source != parameter) {
                whole[source] = whole[source].saturating_sub(1);
                news.push((source, constructor));
            }
        }
    }
    changes
}

/// Keeps the number of parameters within what registers, and a little memory, can pass.
fn limit(program: &Program, census: &Census, changes: &mut Changes) {
    for (_, parameters, _) in census.continuations(program) {
        let mut count = parameters.len();
        for &parameter in parameters {
            let Change::Unpack(constructor) = changes[parameter] else { continue };
            match count + program[constructor].fields.len() - 1 {
                more if more <= count.max(MAX_PARAMETERS) => count = more,
                _ => changes[parameter] = Change::Keep,
            }
        }
    }
}
