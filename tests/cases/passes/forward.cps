-- passes: forward
let w = world() in
let u = cell.set(w, c, &1) in let t = cell.get(w, c) in
let x = !array.get(w, a, 0i64) in let y = !array.get(w, a, 0i64) in k(t, x, y)
-- becomes:
-- let w = world() in
-- let u = cell.set(w, c, &1) in
-- let x = !array.get(w, a, 0i64) in k(&1, x, x)
-- ----
-- Another cell may be the same one, and so may an element at an unknown index.
-- passes: forward
let w = world() in
let u = !cell.set(w, c, 1) in let v = !cell.set(w, d, 2) in let x = !cell.get(w, c) in
let i = int.to_i64(x) in
let p = !array.set(w, a, 0i64, 1) in let q = !array.set(w, a, i, 2) in let y = !array.get(w, a, 0i64) in k(y)
-- stays as it is
-- ----
-- Two new cells are two, and so are two literal indices.
-- passes: forward
let w = world() in
let c = !cell.new(w, 1) in let d = !cell.new(w, 2) in let u = !cell.set(w, d, 3) in let x = !cell.get(w, c) in
let p = !array.set(w, a, 0i64, x) in let q = !array.set(w, a, 1i64, 5) in let y = !array.get(w, a, 0i64) in k(y, c)
-- becomes:
-- let w = world() in
-- let c = !cell.new(w, 1) in let d = !cell.new(w, 2) in let u = !cell.set(w, d, 3) in
-- let p = !array.set(w, a, 0i64, 1) in let q = !array.set(w, a, 1i64, 5) in k(1, c)
-- ----
-- A callee may write.
-- passes: forward
let w = world() in
let u = !cell.set(w, c, 1) in let j() = (let x = !cell.get(w, c) in k(x)) in f(w, j)
-- stays as it is
