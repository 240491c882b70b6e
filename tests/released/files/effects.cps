data List a = Nil | Cons(a, List a)

let w = world() in
let coerce(x, e: proof, f: proof, r) =
  let back = equal.sym(e) in
  let round = equal.trans(e, back) in
  let lists = equal.apply(f, round) in
  let head = equal.head(lists) in
  let argument = equal.argument(lists) in
  let y = cast(x, argument) in
  let z = cast(y, e) in
  r(z)
in
let assumed = world.assume() in
let n = world.sync(w) in
let x = i64.to_int(n) in
let p = print(w, x) in
let n_1 = argument.count(w) in
let x_1 = i64.to_int(n_1) in
let p_1 = print(w, x_1) in
let name = argument.get(w, 0i64) in
let b = bytes.new(assumed, 16i64) in
let s = bytes.set8(w, b, 1i64, 511i64) in
let s_1 = bytes.set64(w, b, 1i64, -2i64) in
let copy = bytes.clone(w, b) in
let s_2 = bytes.set8(w, b, 1i64, 0i64) in
let n_2 = bytes.get8(w, copy, 1i64) in
let x_2 = i64.to_int(n_2) in
let p_2 = print(w, x_2) in
let n_3 = bytes.get64(w, b, 1i64) in
let x_3 = i64.to_int(n_3) in
let p_3 = print(w, x_3) in
let n_4 = bytes.length(copy) in
let x_4 = i64.to_int(n_4) in
let p_4 = print(w, x_4) in
let c = cell.new(w, &1) in
let s_3 = cell.set(w, c, &2) in
let held = cell.get(w, c) in
let n_5 = cell.same(c, c) in
let x_5 = i64.to_int(n_5) in
let p_5 = print(w, x_5) in
let a = array.new(w, 3i64, held) in
let other = array.clone(w, a) in
let s_4 = array.set(w, a, 2i64, &4) in
let n_6 = array.same(a, other) in
let x_6 = i64.to_int(n_6) in
let p_6 = print(w, x_6) in
let n_7 = array.length(a) in
let x_7 = i64.to_int(n_7) in
let p_7 = print(w, x_7) in
let old = array.get(w, other, 2i64) in
let new = array.get(w, a, 2i64) in
let second(x_8) = coerce(x_8, ≡, ≡, k) in
let first(x_8) =
  let p_8 = print(w, x_8) in
  force new(second)
in
force old(first)
