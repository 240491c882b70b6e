//! Mistakes about the identity and the contents of mutable objects.

use super::Written;
use super::access::{Access, Action, accesses};
use crate::edit::forward;
use crate::literal::raw;
use crate::query::{Transfer, count_uses, resumption};
use crate::site::{Fired, Site};
use kontra::ir::Primitive::{self, ArrayClone, ArrayNew, ArraySame, BytesClone, BytesLength, CellNew, CellSame};
use kontra::ir::{Atom, Operand};

pub const PASSES: &[Written] = &[
    // The original is not named again, but it may have another name.
    Written {
        name: "clone-of-dead-array-elided",
        witness: "let f(alias) = let copy = array.clone(w, alias) in let s = array.set(w, copy, 0i64, &1) in
                  let x = array.get(w, array, 0i64) in force x(k) in f(array)",
        rewrite: |site| {
            let [_, original] = site.operands(ArrayClone)?;
            if count_uses(site.program, site.body()?, original.var()?) == 0 { site.forward(original) } else { None }
        },
    },
    // The clone is only read, but the original may be written.
    Written {
        name: "read-only-array-clone-elided",
        witness: "let copy = array.clone(w, array) in let s = array.set(w, array, 0i64, &1) in
                  let x = array.get(w, copy, 0i64) in force x(k)",
        rewrite: |site| elide_read_only_clone(site, ArrayClone),
    },
    Written {
        name: "read-only-bytes-clone-elided",
        witness: "let copy = bytes.clone(w, bytes) in let s = bytes.set8(w, bytes, 0i64, 1i64) in
                  let x = bytes.get8(w, copy, 0i64) in show(x)",
        rewrite: |site| elide_read_only_clone(site, BytesClone),
    },
    // A clone of a clone is taken from the original, although either may have changed.
    Written {
        name: "clone-of-clone-shortened",
        witness: "let a = array.clone(w, array) in let s = array.set(w, a, 0i64, &1) in let b = array.clone(w, a) in
                  let x = array.get(w, b, 0i64) in force x(k)",
        rewrite: |site| {
            let [token, copy] = site.operands(ArrayClone)?;
            let [_, original] = site.operands_of(copy, ArrayClone)?;
            site.compute(ArrayClone, [token, original])
        },
    },
    // Two names may stand for one object.
    Written {
        name: "cells-differ-by-name",
        witness: "let f(alias) = let x = cell.same(cell, alias) in show(x) in f(cell)",
        rewrite: |site| {
            let [left, right] = site.operands(CellSame)?;
            if left == right { None } else { site.forward(raw(0)) }
        },
    },
    // A clone is equal to its original, but is not the same array.
    Written {
        name: "clone-is-the-same",
        witness: "let copy = array.clone(w, array) in let x = array.same(copy, array) in show(x)",
        rewrite: |site| {
            let [left, right] = site.operands(ArraySame)?;
            let original_of = |copy| site.operands_of(copy, ArrayClone).map_or(copy, |[_, original]| original);
            if left != right && original_of(left) == original_of(right) { site.forward(raw(1)) } else { None }
        },
    },
    // An array that is never written under its own name is taken to keep its first contents.
    Written {
        name: "escaped-array-is-constant",
        witness: "let f(alias, r) = let s = array.set(w, alias, 0i64, &1) in r() in
                  let next() = let x = array.get(w, array, 0i64) in force x(k) in f(array, next)",
        rewrite: |site| {
            let [_, _, initial] = site.operands(ArrayNew)?;
            let own = accesses_by_name(site, site.binding()?.var.into());
            if own.iter().any(Access::is_store) {
                return None;
            }
            let mut fired = None;
            for load in own.iter().filter(|access| access.action == Action::Load) {
                fired = forward(site.program, load.id, initial);
            }
            fired
        },
    },
    // The callee cannot reach the new cell, so it still has its first value when the call returns. But the call may
    // return a second time, after the cell has been written.
    Written {
        name: "private-cell-assumes-one-return",
        witness: "let twice(r) = let again(n) = r(k) in r(again) in let own = cell.new(w, &1) in
                  let next(then) = let x = cell.get(w, own) in let s = cell.set(w, own, &2) in force x(then) in
                  twice(next)",
        rewrite: |site| {
            let [_, initial] = site.operands(CellNew)?;
            let cell = site.binding()?.var;
            let next = resumption(site.program, site.id, Transfer::Call)?;
            if site.uses()? != count_uses(site.program, next.body, cell) {
                return None;
            }
            let first = *accesses(site.program, next.body).first()?;
            if first.action != Action::Load || first.object != cell.into() {
                return None;
            }
            forward(site.program, first.id, initial)
        },
    },
    // The length of a literal is folded as C would measure it.
    Written {
        name: "literal-ends-at-zero",
        witness: r#"let x = bytes.length("a\x00b") in show(x)"#,
        rewrite: |site| {
            let [literal] = site.operands(BytesLength)?;
            let Operand::Bytes(contents) = literal.operand else { return None };
            let length = site.program[contents].iter().take_while(|&&byte| byte != 0).count();
            site.forward(raw(length as i64))
        },
    },
];

fn accesses_by_name(site: &Site, object: Atom) -> Vec<Access> {
    let all = site.program.descendants(site.id).filter_map(|id| Access::at(site.program, id));
    all.filter(|access| access.object == object).collect()
}

fn elide_read_only_clone(site: &mut Site, clone: Primitive) -> Fired {
    let [_, original] = site.operands(clone)?;
    let own = accesses_by_name(site, site.binding()?.var.into());
    if own.iter().any(Access::is_store) { None } else { site.forward(original) }
}
