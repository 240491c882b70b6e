-- passes: cse
let a = int.mul(n, n) in let b = int.mul(n, n) in let c = int.add(a, b) in k(c)
-- becomes:
-- let a = int.mul(n, n) in
-- let c = int.add(a, a) in
-- k(c)
-- ----
-- Two reads of a cell are not one.
-- passes: cse
let w = world() in let c = cell.new(w, &1) in
let a = cell.get(w, c) in let u = cell.set(w, c, &2) in let b = cell.get(w, c) in f(a, b, k)
-- stays as it is
