-- passes: eager
data Box = Box(i64)
let f(n: i64, r) = let lazy t(s) = let m = i64.add(n, 1i64) in let b = Box(m) in s(b) in r(t) in g(f, k)
-- becomes:
-- data Box = Box(i64)
--
-- let f(n: i64, r) =
--   let m = i64.add(n, 1i64) in
--   let b = Box(m) in
--   r(&b)
-- in
-- g(f, k)
-- ----
-- What may fail stays lazy.
-- passes: eager
data Box = Box(i64)
let f(n: i64, r) = let lazy t(s) = let m = i64.quot(1i64, n) in let b = Box(m) in s(b) in r(t) in g(f, k)
-- stays as it is
-- ----
-- Arithmetic comes out of a polymorphic thunk, since a number has nothing to generalise.
-- passes: eager
let f(n: i64, r) = let poly lazy t(s) = let m = i64.add(n, 1i64) in let x = i64.to_int(m) in s(x) in g(t, t, r) in use(f, k)
-- becomes:
-- let f(n: i64, r) = let m = i64.add(n, 1i64) in let x = i64.to_int(m) in g(&x, &x, r) in use(f, k)
