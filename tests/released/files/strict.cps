version 2
data Counter = Counter(!cell int, !array (!cell int))

let w = world() in
let show(n: i64, v: world, r) =
  let x = i64.to_int(n) in
  let u = print(v, x) in
  r()
in
let c = !cell.new(w, 41) in
let other = !cell.new(w, 7) in
let u = !cell.set(w, c, 42) in
let a = !array.new(w, 3i64, c) in
let b = !array.clone(w, a) in
let u_1 = !array.set(w, b, 2i64, other) in
let counter = Counter(c, b) in
let first = !array.get(w, a, 2i64) in
let second = !array.get(w, b, 2i64) in
let x = !cell.get(w, first) in
let u_2 = print(w, x) in
let y = !cell.get(w, second) in
let u_3 = print(w, y) in
let length = !array.length(b) in
let same_cell = !cell.same(c, first) in
let same_array = !array.same(a, b) in
let memory = bytes.new(w, 16i64) in
let u_4 = bytes.setf64(w, memory, 1i64, 2.5) in
let u_5 = bytes.set16(w, memory, 1i64, 65537i64) in
let u_6 = bytes.set32(w, memory, 1i64, 65538i64) in
let double = bytes.getf64(w, memory, 1i64) in
let whole = f64.to_i64(double) in
let low = bytes.get32(w, memory, 0i64) in
let high = bytes.get16(w, memory, 2i64) in
let j6() = k() in
let j5() = show(high, w, j6) in
let j4() = show(low, w, j5) in
let j3() = show(whole, w, j4) in
let j2() = show(same_array, w, j3) in
let j1() = show(same_cell, w, j2) in
show(length, w, j1)
