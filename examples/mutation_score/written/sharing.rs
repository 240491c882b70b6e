//! Common subexpressions that are not common, and code that is merged with code that is only like it.

use super::Written;
use crate::edit::forward;
use crate::likeness::{Difference, bindings_differ_by};
use crate::query::{Class, is_foreign_effect, is_load, is_thunk, value_of};
use crate::site::{Fired, Site};
use kontra::ir::Primitive::{self, ArrayClone, ArrayNew, BytesNew, CellNew, I64Div, I64Quot, I64Shr, I64Sub, I64Ushr};
use kontra::ir::{CommandId, Value};

pub const PASSES: &[Written] = &[
    // Each allocation makes a new object.
    Written {
        name: "cells-shared",
        witness: "let c = cell.new(w, &1) in let d = cell.new(w, &1) in let x = cell.same(c, d) in show(x)",
        rewrite: |site| share_repeated(site, CellNew),
    },
    Written {
        name: "arrays-shared",
        witness: "let a = array.new(w, 1i64, &1) in let b = array.new(w, 1i64, &1) in
                  let x = array.same(a, b) in show(x)",
        rewrite: |site| share_repeated(site, ArrayNew),
    },
    Written {
        name: "bytes-shared",
        witness: "let a = bytes.new(w, 1i64) in let b = bytes.new(w, 1i64) in let s = bytes.set8(w, a, 0i64, 1i64) in
                  let x = bytes.get8(w, b, 0i64) in show(x)",
        rewrite: |site| share_repeated(site, BytesNew),
    },
    Written {
        name: "clones-shared",
        witness: "let a = array.clone(w, array) in let b = array.clone(w, array) in
                  let x = array.same(a, b) in show(x)",
        rewrite: |site| share_repeated(site, ArrayClone),
    },
    // The digits are bytes that may be written, although the primitive takes no token.
    Written {
        name: "digits-shared",
        witness: "let a = int.decimal(1) in let b = int.decimal(1) in let s = bytes.set8(w, a, 0i64, 0i64) in
                  let x = bytes.get8(w, b, 0i64) in show(x)",
        rewrite: |site| share_repeated(site, Primitive::IntDecimal),
    },
    // A token is not threaded, so equal operands do not make equal effects.
    Written {
        name: "loads-shared",
        witness: "let x = cell.get(w, cell) in let s = cell.set(w, cell, &1) in
                  let y = cell.get(w, cell) in force y(k)",
        rewrite: |site| if is_load(site.value()?) { share(site, Value::eq) } else { None },
    },
    Written {
        name: "foreign-effects-shared",
        witness: "let x = putchar(w, 65i64) in let y = putchar(w, 65i64) in k(0)",
        rewrite: |site| if is_foreign_effect(site.program, site.value()?) { share(site, Value::eq) } else { None },
    },
    // The key under which an expression is remembered leaves something out.
    Written {
        name: "subtraction-commutes",
        witness: "let a = i64.sub(1i64, 2i64) in let b = i64.sub(2i64, 1i64) in show(b)",
        rewrite: |site| {
            let [x, y] = site.operands(I64Sub)?;
            share(site, |_, later| *later == Value::Primitive(I64Sub, vec![y, x]))
        },
    },
    Written {
        name: "signedness-of-shift-ignored",
        witness: "let a = i64.shr(-2i64, 1i64) in let b = i64.ushr(-2i64, 1i64) in show(b)",
        rewrite: |site| confuse(site, I64Shr, I64Ushr).or_else(|| confuse(site, I64Ushr, I64Shr)),
    },
    Written {
        name: "rounding-of-division-ignored",
        witness: "let a = i64.quot(-1i64, 2i64) in let b = i64.div(-1i64, 2i64) in show(b)",
        rewrite: |site| confuse(site, I64Quot, I64Div).or_else(|| confuse(site, I64Div, I64Quot)),
    },
    Written {
        name: "constructor-tag-ignored",
        witness: "let a = Left(1) in let b = Right(1) in case b of { Left(x) -> k(1) | Right(x) -> k(2) }",
        rewrite: |site| {
            let Value::Construct(constructor, fields) = site.value()?.clone() else { return None };
            let siblings = site.program.siblings(constructor).to_vec();
            share(site, |_, later| {
                matches!(later, Value::Construct(other, _) if siblings.contains(other)) && later.atoms() == fields
            })
        },
    },
    Written {
        name: "last-field-ignored",
        witness: "let a = Pair(1, 2) in let b = Pair(1, 3) in case b of { Pair(x, y) -> k(y) }",
        rewrite: |site| {
            let Value::Construct(constructor, fields) = site.value()?.clone() else { return None };
            let (_, key) = fields.split_last().filter(|(_, key)| !key.is_empty())?;
            share(site, |_, later| {
                matches!(later, Value::Construct(other, _) if *other == constructor) && later.atoms().starts_with(key)
            })
        },
    },
    // The comparison of two functions overlooks one thing.
    Written {
        name: "functions-differ-in-a-literal",
        witness: "let f(r) = r(1) in let g(r) = r(2) in g(k)",
        rewrite: |site| merge(site, is_continuation, &[Difference::Literal]),
    },
    Written {
        name: "functions-differ-in-a-primitive",
        witness: "let f(n, r) = let x = int.add(n, n) in r(x) in
                  let g(n, r) = let x = int.mul(n, n) in r(x) in g(3, k)",
        rewrite: |site| merge(site, is_continuation, &[Difference::Primitive]),
    },
    Written {
        name: "functions-differ-in-a-variable",
        witness: "let f(x, y, r) = r(x) in let g(x, y, r) = r(y) in g(1, 2, k)",
        rewrite: |site| merge(site, is_continuation, &[Difference::Variable]),
    },
    // Two thunks with the same code each have their own effects.
    Written {
        name: "equal-thunks-merged",
        witness: "let lazy t(r) = let p = print(w, 1) in r(0) in let lazy u(r) = let p = print(w, 1) in r(0) in
                  let next(x) = force u(k) in force t(next)",
        rewrite: |site| merge(site, is_thunk, &[]),
    },
];

fn is_continuation(value: &Value) -> bool {
    matches!(value, Value::Continuation(..))
}

/// Uses the result of this `let` for the next on its spine that is taken to have the same value.
fn share(site: &mut Site, is_same: impl Fn(&Value, &Value) -> bool) -> Fired {
    let first = site.binding()?;
    let is_repeat = |&id: &CommandId| value_of(&site.program[id]).is_some_and(|later| is_same(&first.value, later));
    let repeat = site.following().into_iter().find(is_repeat)?;
    let result = first.var.into();
    forward(site.program, repeat, result)
}

fn share_repeated(site: &mut Site, wanted: Primitive) -> Fired {
    let is_wanted = matches!(site.value()?, Value::Primitive(primitive, _) if *primitive == wanted);
    if is_wanted { share(site, Value::eq) } else { None }
}

/// Uses the result of one primitive for another that has the same operands.
fn confuse(site: &mut Site, first: Primitive, second: Primitive) -> Fired {
    let [x, y] = site.operands(first)?;
    let repeat = Value::Primitive(second, vec![x, y]);
    share(site, |_, later| *later == repeat)
}

/// Uses the code that is bound here for the next on its spine that differs from it in just these ways.
fn merge(site: &mut Site, class: Class, overlooked: &[Difference]) -> Fired {
    let first = site.binding().filter(|first| class(&first.value))?;
    let twin = site.following().into_iter().find(|&id| {
        matches!(site.program[id].bindings(), [later] if bindings_differ_by(site.program, first, later, overlooked))
    })?;
    let result = first.var.into();
    forward(site.program, twin, result)
}
