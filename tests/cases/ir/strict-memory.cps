-- prints: 42
-- prints: 3
-- prints: 7
-- prints: 0
version 2
data Counter = Counter(!cell int, !array (!cell (!array Counter)))
let w = world() in
let c = !cell.new(w, 41) in
let n = !cell.get(w, c) in
let m = int.add(n, 1) in
let u = !cell.set(w, c, m) in
let a = !array.new(w, 3i64, c) in
let b = !array.clone(w, a) in
let other = !cell.new(w, 7) in
let u = !array.set(w, b, 2i64, other) in
let show(cells, i: i64, w: world, r) =
  let cell = !array.get(w, cells, i) in let x = !cell.get(w, cell) in let u = print(w, x) in r() in
let second() =
  let length = !array.length(b) in let x = i64.to_int(length) in let u = print(w, x) in
  let last() = let same = !array.same(a, b) in let x = i64.to_int(same) in k(x) in
  show(b, 2i64, w, last) in
show(a, 2i64, w, second)
-- ----
-- Doubles are stored without a box.
-- prints: 6
let w = world() in
let b = bytes.new(w, 16i64) in
let u = bytes.setf64(w, b, 1i64, 2.5) in
let x = bytes.getf64(w, b, 1i64) in
let zero = bytes.getf64(w, b, 0i64) in
let y = f64.mul(x, x) in let z = f64.add(y, zero) in let n = f64.to_i64(z) in let m = i64.to_int(n) in k(m)
-- ----
let w = world() in let lazy t(r) = r(1) in
let c = !cell.new(w, t) in k() -- ERROR
-- ----
let w = world() in let c = cell.new(w, &1) in
let n = !cell.get(w, c) in k(n) -- ERROR
-- ----
let w = world() in let c = !bytes.new(w, 1i64) in k() -- ERROR there is no primitive `!bytes.new`
-- ----
data T = T(!int) -- ERROR `cell` or `array`
k()
-- ----
-- In version 1 these names are free for a program's own use.
-- prints: 3
data `!cell` = `!cell.new`(int) | bytes.getf64(`!cell`)
let c = `!cell.new`(3) in let d = bytes.getf64(c) in
case c of { `!cell.new`(n) -> k(n) | _ -> k(0) }
