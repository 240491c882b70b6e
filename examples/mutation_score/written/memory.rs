//! Loads that are forwarded and stores that are killed past something that touches the same memory.

use super::Written;
use super::access::{Access, Action, Element, Path, may_alias};
use crate::edit::{forward, redefine};
use crate::literal::raw;
use crate::query::Transfer;
use kontra::ir::{Primitive, Value};

pub const PASSES: &[Written] = &[
    // Two names may stand for one object.
    Written {
        name: "cell-forwarded-past-alias",
        witness: "let f(alias) = let s = cell.set(w, cell, &1) in let t = cell.set(w, alias, &2) in
                  let x = cell.get(w, cell) in force x(k) in f(cell)",
        rewrite: |site| Path::of(site, Element::Cell)?.forward_store(site, by_name),
    },
    Written {
        name: "array-forwarded-past-alias",
        witness: "let f(alias) = let s = array.set(w, array, 0i64, &1) in let t = array.set(w, alias, 0i64, &2) in
                  let x = array.get(w, array, 0i64) in force x(k) in f(array)",
        rewrite: |site| Path::of(site, Element::Array)?.forward_store(site, by_name),
    },
    Written {
        name: "byte-forwarded-past-alias",
        witness:
            "let f(alias) = let s = bytes.set8(w, bytes, 0i64, 1i64) in let t = bytes.set8(w, alias, 0i64, 2i64) in
                  let x = bytes.get8(w, bytes, 0i64) in show(x) in f(bytes)",
        rewrite: |site| Path::of(site, Element::Byte)?.forward_store(site, by_name),
    },
    Written {
        name: "cell-load-shared-past-alias",
        witness: "let f(alias) = let x = cell.get(w, cell) in let s = cell.set(w, alias, &2) in
                  let y = cell.get(w, cell) in force y(k) in f(cell)",
        rewrite: |site| Path::of(site, Element::Cell)?.share_load(site, by_name),
    },
    Written {
        name: "cell-store-killed-past-alias",
        witness: "let f(alias) = let s = cell.set(w, cell, &1) in let x = cell.get(w, alias) in
                  let t = cell.set(w, cell, &2) in force x(k) in f(cell)",
        rewrite: |site| Path::of(site, Element::Cell)?.kill_store(site, by_name),
    },
    // Two indices that are written differently may be equal.
    Written {
        name: "array-forwarded-past-equal-index",
        witness: "let f(i: i64) = let s = array.set(w, array, 0i64, &1) in let t = array.set(w, array, i, &2) in
                  let x = array.get(w, array, 0i64) in force x(k) in f(0i64)",
        rewrite: |site| Path::of(site, Element::Array)?.forward_store(site, by_index),
    },
    Written {
        name: "array-load-shared-past-equal-index",
        witness: "let f(i: i64) = let x = array.get(w, array, 0i64) in let s = array.set(w, array, i, &2) in
                  let y = array.get(w, array, 0i64) in force y(k) in f(0i64)",
        rewrite: |site| Path::of(site, Element::Array)?.share_load(site, by_index),
    },
    Written {
        name: "array-store-killed-past-equal-index",
        witness: "let f(i: i64) = let s = array.set(w, array, 0i64, &1) in let x = array.get(w, array, i) in
                  let t = array.set(w, array, 0i64, &2) in force x(k) in f(0i64)",
        rewrite: |site| Path::of(site, Element::Array)?.kill_store(site, by_index),
    },
    // A clone reads every element.
    Written {
        name: "store-killed-past-clone",
        witness: "let s = array.set(w, array, 0i64, &1) in let copy = array.clone(w, array) in
                  let t = array.set(w, array, 0i64, &2) in let x = array.get(w, copy, 0i64) in force x(k)",
        rewrite: |site| {
            let ignoring_clones =
                |first: &Access, later: &Access| later.action != Action::Clone && may_alias(first, later);
            Path::of(site, Element::Array)?.kill_store(site, ignoring_clones)
        },
    },
    // Bytes and words overlap, and their indices count in different units.
    Written {
        name: "word-forwarded-past-byte",
        witness: "let s = bytes.set64(w, bytes, 0i64, 1i64) in let t = bytes.set8(w, bytes, 1i64, 2i64) in
                  let x = bytes.get64(w, bytes, 0i64) in show(x)",
        rewrite: |site| Path::of(site, Element::Word)?.forward_store(site, by_width),
    },
    Written {
        name: "word-store-killed-past-byte",
        witness: "let s = bytes.set64(w, bytes, 0i64, 1i64) in let x = bytes.get8(w, bytes, 0i64) in
                  let t = bytes.set64(w, bytes, 0i64, 2i64) in show(x)",
        rewrite: |site| Path::of(site, Element::Word)?.kill_store(site, by_width),
    },
    Written {
        name: "byte-forwarded-past-unscaled-word",
        witness: "let s = bytes.set8(w, bytes, 1i64, 1i64) in let t = bytes.set64(w, bytes, 0i64, 0i64) in
                  let x = bytes.get8(w, bytes, 1i64) in show(x)",
        rewrite: |site| Path::of(site, Element::Byte)?.forward_store(site, by_unscaled_index),
    },
    Written {
        name: "byte-read-from-word-at-same-index",
        witness: "let s = bytes.set64(w, bytes, 1i64, 7i64) in let x = bytes.get8(w, bytes, 1i64) in show(x)",
        rewrite: |site| {
            let Path { first, later } = Path::of(site, Element::Word)?;
            let Action::Store(stored) = first.action else { return None };
            let load = later.first().filter(|next| next.action == Action::Load)?;
            if !load.is_same_place(&Access { element: Element::Byte, ..first }) {
                return None;
            }
            redefine(site.program, load.id, Value::Primitive(Primitive::I64And, vec![stored, raw(0xff)]))
        },
    },
    // A byte keeps only the low bits of what is stored.
    Written {
        name: "byte-forwarded-whole",
        witness: "let s = bytes.set8(w, bytes, 0i64, 256i64) in let x = bytes.get8(w, bytes, 0i64) in show(x)",
        rewrite: |site| {
            let path = Path::of(site, Element::Byte)?;
            let Action::Store(stored) = path.first.action else { return None };
            forward(site.program, path.reached_loads(may_alias).first()?.id, stored)
        },
    },
    // Storing back what was loaded is dropped, although the cell may have changed since.
    Written {
        name: "write-back-dropped",
        witness: "let old = cell.get(w, cell) in let s = cell.set(w, cell, &1) in let t = cell.set(w, cell, old) in
                  let x = cell.get(w, cell) in force x(k)",
        rewrite: |site| {
            let [_, cell, stored] = site.operands(Primitive::CellSet)?;
            let [_, source] = site.operands_of(stored, Primitive::CellGet)?;
            if cell == source { site.forward(raw(0)) } else { None }
        },
    },
    // The code that a call, a `force` or a `catch` runs may load and store.
    Written {
        name: "forwarded-past-call",
        witness: "let f(r) = let t = cell.set(w, cell, &2) in r(0) in let s = cell.set(w, cell, &1) in
                  let next(u) = let x = cell.get(w, cell) in force x(k) in f(next)",
        rewrite: |site| Path::across(site, Transfer::Call)?.forward_store(site, may_alias),
    },
    Written {
        name: "forwarded-past-force",
        witness: "let lazy f(r) = let t = cell.set(w, cell, &2) in r(0) in let s = cell.set(w, cell, &1) in
                  let next(u) = let x = cell.get(w, cell) in force x(k) in force f(next)",
        rewrite: |site| Path::across(site, Transfer::Force)?.forward_store(site, may_alias),
    },
    Written {
        name: "forwarded-past-catch",
        witness: "let f(v: world, r) = let t = cell.set(v, cell, &2) in r(0) in let s = cell.set(w, cell, &1) in
                  let next(u) = let x = cell.get(w, cell) in force x(k) in catch f(w, next) with recover",
        rewrite: |site| Path::across(site, Transfer::Catch)?.forward_store(site, may_alias),
    },
    Written {
        name: "forwarded-into-handler",
        witness: "let f(v: world, r) = let t = cell.set(v, cell, &2) in raise 0 in let s = cell.set(w, cell, &1) in
                  let h(e, v: world, r) = let x = cell.get(v, cell) in force x(r) in catch f(w, k) with h",
        rewrite: |site| Path::across(site, Transfer::Handler)?.forward_store(site, may_alias),
    },
    Written {
        name: "load-shared-past-call",
        witness: "let f(r) = let s = cell.set(w, cell, &2) in r(0) in let x = cell.get(w, cell) in
                  let next(u) = let y = cell.get(w, cell) in force y(k) in f(next)",
        rewrite: |site| Path::across(site, Transfer::Call)?.share_load(site, may_alias),
    },
    Written {
        name: "load-shared-past-force",
        witness: "let lazy f(r) = let s = cell.set(w, cell, &2) in r(0) in let x = cell.get(w, cell) in
                  let next(u) = let y = cell.get(w, cell) in force y(k) in force f(next)",
        rewrite: |site| Path::across(site, Transfer::Force)?.share_load(site, may_alias),
    },
    Written {
        name: "store-killed-past-call",
        witness: "let f(r) = let x = cell.get(w, cell) in force x(r) in let s = cell.set(w, cell, &1) in
                  let next(u) = let t = cell.set(w, cell, &2) in k(u) in f(next)",
        rewrite: |site| Path::across(site, Transfer::Call)?.kill_store(site, may_alias),
    },
    Written {
        name: "store-killed-past-force",
        witness: "let lazy f(r) = let x = cell.get(w, cell) in force x(r) in let s = cell.set(w, cell, &1) in
                  let next(u) = let t = cell.set(w, cell, &2) in k(u) in force f(next)",
        rewrite: |site| Path::across(site, Transfer::Force)?.kill_store(site, may_alias),
    },
    Written {
        name: "store-killed-past-catch",
        witness: "let f(v: world, r) = let x = cell.get(v, cell) in force x(r) in let s = cell.set(w, cell, &1) in
                  let next(u) = let t = cell.set(w, cell, &2) in k(u) in catch f(w, next) with recover",
        rewrite: |site| Path::across(site, Transfer::Catch)?.kill_store(site, may_alias),
    },
];

fn by_name(first: &Access, second: &Access) -> bool {
    may_alias(first, second) && first.object == second.object
}

fn by_index(first: &Access, second: &Access) -> bool {
    may_alias(first, second) && (first.index == second.index || second.action == Action::Clone)
}

fn by_width(first: &Access, second: &Access) -> bool {
    may_alias(first, second) && (first.element == second.element || second.action == Action::Clone)
}

fn by_unscaled_index(first: &Access, second: &Access) -> bool {
    may_alias(first, second) && !first.has_other_constant_index(second)
}
