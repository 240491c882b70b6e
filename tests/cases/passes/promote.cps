-- passes: promote
let w = world() in
let c = !cell.new(w, 0) in
let rec loop(n) =
  let sum = !cell.get(w, c) in
  case n of { 0 -> k(sum) | _ -> let more = int.add(sum, n) in let u = !cell.set(w, c, more) in let m = int.sub(n, 1) in loop(m) }
in
loop(9)
-- becomes:
-- let w = world() in
-- let rec loop(n, c) =
--   case n of { 0 -> k(c) | _ -> let more = int.add(c, n) in let m = int.sub(n, 1) in loop(m, more) }
-- in
-- loop(9, 0)
-- ----
-- What the cell holds at a call reaches the return point.
-- passes: promote
let w = world() in
let id(y, r) = r(y) in
let c = cell.new(w, &0) in
let back(x) = let t = cell.get(w, c) in force t(k) in
let u = cell.set(w, c, &1) in
id(2, back)
-- becomes:
-- let w = world() in
-- let id(y, r) = r(y) in
-- let back(x, c) = force c(k) in
-- let j(x) = back(x, &1) in
-- id(2, j)
-- ----
-- Another function writes to this one.
-- passes: promote
let w = world() in
let c = !cell.new(w, 0) in
let set(v: world, r) = let u = !cell.set(v, c, 1) in r() in
let j() = let x = !cell.get(w, c) in k(x) in
set(w, j)
-- stays as it is
-- ----
-- Where a return point can be captured, it may run again and see a later write.
-- passes: promote
let w = world() in
let c = !cell.new(w, 0) in
let twice(r) = let again(v, unused) = r(v) in f(again, r) in
let j(y) = let x = !cell.get(w, c) in let u = !cell.set(w, c, 1) in k(x) in
twice(j)
-- stays as it is
