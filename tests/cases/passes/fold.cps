-- passes: fold
let a = i64.add(1i64, 2i64) in let b = i64.to_int(a) in let c = int.mul(b, 100000000000000000000) in
let d = int.add(n, 0) in let e = int.sub(c, d) in k(e)
-- becomes:
-- let e = int.sub(300000000000000000000, n) in
-- k(e)
-- ----
-- A division by zero still fails when it runs.
-- passes: fold
let q = int.quot(1, 0) in k(q)
-- stays as it is
-- ----
-- An operand meets itself, and a double comes back from its bits.
-- passes: fold
let f(n: i64, x: f64, r) =
  let zero = i64.xor(n, n) in let bits = f64.to_bits(x) in let y = f64.from_bits(bits) in r(zero, y)
in
use(f)
-- becomes:
-- let f(n: i64, x: f64, r) = r(0i64, x) in
-- use(f)
-- ----
-- passes: fold
let x = i64.to_f64(3i64) in use(x)
-- becomes:
-- use(3.0)
