//! Loop-carried parameters, and code that is taken to be invariant.

use super::Written;
use super::access::Access;
use crate::edit::{instantiate, move_binding};
use crate::query::{
    Class, Code, bound_variables, end_of_spine, free_variables, is_allocation, is_clone, is_division, is_load,
    is_thunk, jumps_to, value_of,
};
use crate::site::{Fired, Site};
use kontra::ir::{Atom, Command, CommandId, Primitive, Representation, Value, Var};

pub const PASSES: &[Written] = &[
    // The parameters are assigned one by one, so a later argument sees the new value of an earlier parameter.
    Written {
        name: "parameters-assigned-in-sequence",
        witness: "let rec f(a, b) = case a of { 1 -> f(b, a) | _ -> k(b) } in f(1, 2)",
        rewrite: |site| {
            let Loop { code, back_edges, .. } = Loop::at(site)?;
            let mut fired = None;
            for edge in back_edges {
                let Command::Jump(_, arguments) = &mut site.program[edge] else { continue };
                for position in 0..arguments.len() {
                    let is_read = |&parameter: &Var| arguments[position] == parameter.into();
                    if let Some(assigned) = code.parameters[..position].iter().position(is_read) {
                        arguments[position] = arguments[assigned];
                        fired = Some(());
                    }
                }
            }
            fired
        },
    },
    // A parameter is taken to be invariant if the loop passes it some parameter, and not only if it passes that one.
    Written {
        name: "rotated-parameter-is-invariant",
        witness: "let rec f(n, a, b) = case n of { 0 -> f(1, b, a) | _ -> k(a) } in f(0, 1, 2)",
        rewrite: |site| {
            let Loop { code, back_edges, .. } = Loop::at(site)?;
            let is_parameter = |atom: Atom| code.parameters.iter().any(|&parameter| atom == parameter.into());
            let mut fired = None;
            for (position, &parameter) in code.parameters.iter().enumerate() {
                if back_edges.iter().all(|&edge| is_parameter(site.program[edge].arguments()[position])) {
                    fired = pass_unchanged(site, &back_edges, position, parameter).or(fired);
                }
            }
            fired
        },
    },
    // Only the first jump back is examined.
    Written {
        name: "second-back-edge-overlooked",
        witness: "let rec f(n, a) = case n of { 0 -> f(1, a) | 1 -> f(2, 7) | _ -> k(a) } in f(0, 1)",
        rewrite: |site| {
            let Loop { code, back_edges, .. } = Loop::at(site)?;
            let mut fired = None;
            for (position, &parameter) in code.parameters.iter().enumerate() {
                if site.program[back_edges[0]].arguments()[position] == parameter.into() {
                    fired = pass_unchanged(site, &back_edges, position, parameter).or(fired);
                }
            }
            fired
        },
    },
    // The loop is rotated, as if it ran at least once.
    Written {
        name: "first-test-skipped",
        witness: "let rec f(n) = case n of { 0 -> k(0) | _ -> let p = print(w, n) in f(0) } in f(0)",
        rewrite: |site| {
            let Loop { name, code, .. } = Loop::at(site)?;
            let [entry] = jumps_to(site.program, site.body()?, name)[..] else { return None };
            let arguments = site.program[entry].arguments().to_vec();
            let first_round = instantiate(site.program, &code, &arguments);
            let test = end_of_spine(site.program, first_round);
            let arms = site.program[test].arms();
            let repeating = arms.iter().find(|arm| !jumps_to(site.program, arm.body, name).is_empty())?;
            if arms.len() != 2 || !repeating.pattern.fields().is_empty() {
                return None;
            }
            let repeating = repeating.body;
            site.at(test).continue_at(repeating)?;
            site.at(entry).continue_at(first_round)
        },
    },
    // The operands of a load are invariant, but the memory is not.
    Written {
        name: "load-hoisted",
        witness: "let rec f(n) = let x = cell.get(w, cell) in let s = cell.set(w, cell, &1) in
                  case n of { 0 -> f(1) | _ -> force x(k) } in f(0)",
        rewrite: |site| hoist_invariant(site, is_load),
    },
    // The loop does not store to the object under that name, but it may under another, or in a call.
    Written {
        name: "load-hoisted-past-alias",
        witness: "let rec f(n, alias) = let x = cell.get(w, cell) in let s = cell.set(w, alias, &1) in
                  case n of { 0 -> f(1, alias) | _ -> force x(k) } in f(0, cell)",
        rewrite: |site| {
            let body = Loop::at(site)?.code.body;
            let load = Access::at(site.program, find_invariant(site, body, is_load)?)?;
            let is_overwrite = |access: Access| access.is_store() && access.object == load.object;
            if site.program.descendants(body).any(|id| Access::at(site.program, id).is_some_and(is_overwrite)) {
                return None;
            }
            hoist(site, load.id)
        },
    },
    // Each round needs an object of its own.
    Written {
        name: "allocation-hoisted",
        witness:
            "let rec f(n) = let own = cell.new(w, &0) in let x = cell.get(w, own) in let s = cell.set(w, own, &1) in
                  case n of { 0 -> f(1) | _ -> force x(k) } in f(0)",
        rewrite: |site| hoist_invariant(site, is_allocation),
    },
    Written {
        name: "clone-hoisted",
        witness: "let rec f(n, last) = let own = array.clone(w, array) in
                  case n of { 0 -> f(1, own) | _ -> let x = array.same(own, last) in show(x) } in f(0, array)",
        rewrite: |site| hoist_invariant(site, is_clone),
    },
    Written {
        name: "thunk-hoisted",
        witness: "let rec f(n) = let lazy t(r) = let p = print(w, 1) in r(1) in
                  case n of { 0 -> let next(x) = f(x) in force t(next) | _ -> force t(k) } in f(0)",
        rewrite: |site| hoist_invariant(site, is_thunk),
    },
    // The loop may end before it reaches the division.
    Written {
        name: "division-hoisted",
        witness: "let rec f(n) = case n of { 0 -> k(0) | _ -> let x = int.quot(1, 0) in f(x) } in f(0)",
        rewrite: |site| hoist_invariant(site, is_division),
    },
    // Each call of a function needs an object of its own too.
    Written {
        name: "allocation-made-static",
        witness: "let f(v: world, r) = let own = cell.new(v, &0) in r(own) in
                  let first(a) = let second(b) = let x = cell.same(a, b) in show(x) in f(w, second) in f(w, first)",
        rewrite: |site| {
            let Value::Continuation(_, body) = *site.value()? else { return None };
            let allocation = find_invariant(site, body, is_allocation)?;
            let is_on_spine = site.program.spine(body).any(|id| id == allocation);
            if is_on_spine && site.uses()? > 1 { hoist(site, allocation) } else { None }
        },
    },
];

/// A `let rec` of one continuation that jumps to itself.
struct Loop {
    name: Var,
    code: Code,
    back_edges: Vec<CommandId>,
}

impl Loop {
    fn at(site: &Site) -> Option<Self> {
        let Command::LetRec(..) = site.command() else { return None };
        let binding = site.binding()?;
        let code = Code::of(&binding.value)?;
        let back_edges = jumps_to(site.program, code.body, binding.var);
        if back_edges.is_empty() { None } else { Some(Self { name: binding.var, code, back_edges }) }
    }
}

/// Makes every jump back pass a parameter on as it is.
fn pass_unchanged(site: &mut Site, back_edges: &[CommandId], position: usize, parameter: Var) -> Fired {
    let mut fired = None;
    for &edge in back_edges {
        if let Command::Jump(_, arguments) = &mut site.program[edge]
            && arguments[position] != parameter.into()
        {
            arguments[position] = parameter.into();
            fired = Some(());
        }
    }
    fired
}

/// The first `let` of a class in the code that is bound at a site, whose operands come from outside that code. The
/// token of a primitive is not counted, since it is nothing at run time.
pub fn find_invariant(site: &Site, body: CommandId, class: Class) -> Option<CommandId> {
    let binding = site.binding()?;
    let mut own = bound_variables(site.program, body);
    own.insert(binding.var);
    own.extend(Code::of(&binding.value)?.parameters);

    site.program.descendants(body).find(|&id| {
        let Some(value) = value_of(&site.program[id]).filter(|value| class(value)) else { return false };
        let is_token = |var: Var| !is_thunk(value) && site.program.representation(var) == Representation::World;
        free_variables(site.program, value).into_iter().all(|var| is_token(var) || !own.contains(&var))
    })
}

/// Moves a `let` in front of the site, and gives it a token there if it takes one.
fn hoist(site: &mut Site, binder: CommandId) -> Fired {
    let first_operand = value_of(&site.program[binder])?.atoms().first();
    if first_operand.is_some_and(|&operand| site.program.representation_of(operand) == Representation::World) {
        let token = site.emit(Primitive::WorldAssume, []);
        site.program[binder].bindings_mut()[0].value.atoms_mut()[0] = token;
    }
    move_binding(site.program, binder, site.id)
}

fn hoist_invariant(site: &mut Site, class: Class) -> Fired {
    let body = Loop::at(site)?.code.body;
    hoist(site, find_invariant(site, body, class)?)
}
