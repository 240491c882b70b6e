-- A chain of single uses takes one walk.
-- passes: shrink
let f(x, r) = let y = int.add(x, 1) in r(y) in let g(x, r) = f(x, r) in
let lazy t(r) = g(n, r) in let j(v) = k(v) in force t(j)
-- becomes:
-- let y = int.add(n, 1) in
-- k(y)
-- ----
-- A thunk does not move into a function, which might run twice.
-- passes: shrink
let lazy t(r) = let y = int.mul(n, n) in r(y) in
let f(x, r) = force t(r) in
let j(a) = f(a, k) in f(1, j)
-- stays as it is
