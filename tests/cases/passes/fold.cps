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
