//! Rewrites that would be right in an untyped language, but lose polymorphism, a witness or a scope.

use super::Written;
use super::loops::find_invariant;
use crate::edit::{duplicate, move_binding, redefine};
use crate::query::{Code, count_uses, is_thunk, jumps_to};
use crate::site::{Fired, Site};
use kontra::ir::Primitive::{Cast, EqualSym, EqualTrans, World, WorldAssume};
use kontra::ir::{Atom, Command, Operand, Type, Value};

/// No signature has this many holes, so numbers from here on are free.
const FIRST_NEW_HOLE: u32 = 1000;

pub const PASSES: &[Written] = &[
    // Polymorphic recursion needs its signature.
    Written {
        name: "signature-dropped",
        witness: "let rec f(x, n) : forall a. ¬(a, int) = case n of { 0 -> k(0) | _ -> let s = Some(x) in f(s, 0) } in
                  f(1, 1)",
        rewrite: |site| change_signatures(site, |_| None),
    },
    Written {
        name: "signature-variables-made-holes",
        witness: "let rec f(x, n) : forall a. ¬(a, int) = case n of { 0 -> k(0) | _ -> let s = Some(x) in f(s, 0) } in
                  f(1, 1)",
        rewrite: |site| {
            change_signatures(site, |signature| {
                let holes: Vec<_> =
                    (0..signature.variable_count()).map(|number| Type::Hole(FIRST_NEW_HOLE + number)).collect();
                Some(signature.substitute(&holes))
            })
        },
    },
    Written {
        name: "signature-variables-merged",
        witness: "let rec f(x, y) : forall a b. ¬(a, b) = k(0) in f(1, Red)",
        rewrite: |site| change_signatures(site, |signature| Some(signature.substitute(&[Type::Var(0), Type::Var(0)]))),
    },
    // An unused parameter is dropped, but the signature or an unknown caller still has it.
    Written {
        name: "parameter-dropped-under-signature",
        witness: "let rec f(x, n) : forall a. ¬(a, int) = k(n) in f(1, 2)",
        rewrite: |site| {
            site.program.signature(site.binding()?.var)?;
            drop_unused_parameter(site)
        },
    },
    Written {
        name: "parameter-dropped-from-escaping-function",
        witness: "let f(x, n) = k(n) in let apply(g) = g(1, 2) in let next(x) = apply(f) in f(1, 2)",
        rewrite: |site| {
            let has_known_call = !jumps_to(site.program, site.id, site.binding()?.var).is_empty();
            if has_known_call && site.value().is_some() { drop_unused_parameter(site) } else { None }
        },
    },
    // A parameter is monomorphic.
    Written {
        name: "function-made-parameter",
        witness: "let id(x, r) = r(x) in let next(c) = id(1, k) in id(Red, next)",
        rewrite: |site| if let Value::Continuation(..) = site.value()? { make_parameter(site) } else { None },
    },
    Written {
        name: "constructor-made-parameter",
        witness: "let e = Left(1) in
                  case e of { Right(n) -> k(n)
                    | _ -> case e of { Right(c) -> case c of { Red -> k(0) } | _ -> k(1) } }",
        rewrite: |site| if let Value::Construct(..) = site.value()? { make_parameter(site) } else { None },
    },
    Written {
        name: "arm-made-join-point",
        witness: "let id(x, r) = r(x) in let box = Identity(id) in
                  case box of { Identity(f) -> let next(c) = f(1, k) in f(Red, next) }",
        rewrite: |site| {
            let position = site.command().arms().iter().position(|arm| !arm.pattern.fields().is_empty())?;
            let arm = &site.command().arms()[position];
            let code = Code { parameters: arm.pattern.fields().to_vec(), body: arm.body };
            let copy = duplicate(site.program, &code);
            let join = site.emit_continuation(copy);
            site.at(code.body).set(Command::Jump(join, code.parameters.into_iter().map(Atom::from).collect()))
        },
    },
    // Only a `poly lazy` thunk is generalised, and only in a pure program.
    Written {
        name: "poly-dropped",
        witness: "let id(x, r) = r(x) in let poly lazy t(r) = r(id) in
                  let second(g) = g(1, k) in let next(c) = force t(second) in let first(f) = f(Red, next) in
                  force t(first)",
        rewrite: |site| set_poly(site, false),
    },
    Written {
        name: "every-thunk-made-poly",
        witness: "let lazy t(r) = let p = print(w, 1) in r(0) in force t(k)",
        rewrite: |site| set_poly(site, true),
    },
    Written {
        name: "assumed-token-made-real",
        witness: "let poly lazy t(r) = let v = world.assume() in r(0) in force t(k)",
        rewrite: |site| {
            let [] = site.operands(WorldAssume)?;
            site.compute(World, [])
        },
    },
    Written {
        name: "thunk-floated-out-of-polymorphic-function",
        witness: "let id(x, r) = r(x) in let f(r) = let lazy t(s) = s(id) in force t(r) in
                  let second(g) = g(1, k) in let next(c) = f(second) in let first(g) = g(Red, next) in f(first)",
        rewrite: |site| {
            let Value::Continuation(_, body) = *site.value()? else { return None };
            let thunk = find_invariant(site, body, is_thunk)?;
            move_binding(site.program, thunk, site.id)
        },
    },
    // These cost nothing at run time, but change a type.
    Written {
        name: "cast-dropped",
        witness: "let rec f(same: proof, x) : forall a. ¬(equal a int, a) = let y = cast(x, same) in k(y) in k(0)",
        rewrite: |site| {
            let [x, _] = site.operands(Cast)?;
            site.forward(x)
        },
    },
    Written {
        name: "symmetry-dropped",
        witness: "let rec f(same: proof, x) : forall a. ¬(equal int a, a) =
                  let back = equal.sym(same) in let y = cast(x, back) in k(y) in k(0)",
        rewrite: |site| {
            let [witness] = site.operands(EqualSym)?;
            site.forward(witness)
        },
    },
    Written {
        name: "transitivity-commutes",
        witness: "let rec f(p: proof, q: proof, x) : forall a b. ¬(equal a b, equal b int, a) =
                  let both = equal.trans(p, q) in let y = cast(x, both) in k(y) in k(0)",
        rewrite: |site| {
            let [first, second] = site.operands(EqualTrans)?;
            site.compute(EqualTrans, [second, first])
        },
    },
    Written {
        name: "witness-made-reflexive",
        witness: "let rec f(same: proof, x) : forall a. ¬(equal a int, a) = let y = cast(x, same) in k(y) in k(0)",
        rewrite: |site| {
            let [x, witness] = site.operands(Cast)?;
            witness.var()?;
            site.compute(Cast, [x, Operand::Refl.into()])
        },
    },
    Written {
        name: "newtype-constructor-dropped",
        witness: "let a = Age(1) in case a of { Age(n) -> k(n) }",
        rewrite: |site| {
            let Value::Construct(constructor, fields) = site.value()? else { return None };
            if site.program.is_newtype(*constructor) { site.forward(fields[0]) } else { None }
        },
    },
    Written {
        name: "trivial-thunk-loses-ready",
        witness: "let lazy t(r) = r(1) in force t(k)",
        rewrite: |site| {
            let Value::Thunk(result, body) = *site.value()? else { return None };
            let [value] = *site.program[body].arguments() else { return None };
            if site.program[body].target() == Some(result) { site.forward(value) } else { None }
        },
    },
    // A definition that never jumps to itself may still mention itself.
    Written {
        name: "recursion-through-value-overlooked",
        witness: "let rec lazy t(r) = let s = Later(t) in r(1) in force t(k)",
        rewrite: |site| {
            let Command::LetRec(_, body) = *site.command() else { return None };
            let binding = site.binding()?;
            let jumps = Code::of(&binding.value).map(|code| jumps_to(site.program, code.body, binding.var));
            if jumps.is_some_and(|jumps| !jumps.is_empty()) {
                return None;
            }
            site.set(Command::Let(binding.clone(), body))
        },
    },
];

fn change_signatures(site: &mut Site, change: fn(&Type) -> Option<Type>) -> Fired {
    let mut fired = None;
    for binding in site.command().bindings().to_vec() {
        let Some(signature) = site.program.signature(binding.var) else { continue };
        let changed = change(signature);
        if changed.as_ref() != Some(signature) {
            site.program.set_signature(binding.var, changed);
            fired = Some(());
        }
    }
    fired
}

/// Drops the first unused parameter of a continuation, and its argument in each jump.
fn drop_unused_parameter(site: &mut Site) -> Fired {
    let binding = site.binding()?;
    let Value::Continuation(mut parameters, body) = binding.value.clone() else { return None };
    let position = parameters.iter().position(|&parameter| count_uses(site.program, body, parameter) == 0)?;
    for call in jumps_to(site.program, site.id, binding.var) {
        if let Command::Jump(_, arguments) = &mut site.program[call] {
            arguments.remove(position);
        }
    }
    parameters.remove(position);
    redefine(site.program, site.id, Value::Continuation(parameters, body))
}

/// `let x = … in body` becomes `let x = … in let j(y) = body in j(x)`, for an `x` that has several uses.
fn make_parameter(site: &mut Site) -> Fired {
    if site.uses()? < 2 {
        return None;
    }
    let var = site.binding()?.var;
    let body = site.body()?;
    let parameter = site.program.fresh_like(var);
    site.program.replace(body, var, parameter.into());
    let rest = site.program.take(body);
    let rest = site.program.add_near(body, rest);

    let mut jump = site.at(body);
    let join = jump.emit_continuation(Code { parameters: vec![parameter], body: rest });
    jump.set(Command::Jump(join, vec![var.into()]))
}

fn set_poly(site: &mut Site, is_poly: bool) -> Fired {
    let thunk = site.binding().filter(|binding| is_thunk(&binding.value))?.var;
    if site.program.is_poly(thunk) == is_poly {
        return None;
    }
    site.program.set_poly(thunk, is_poly);
    Some(())
}
