-- passes: uncurry,shrink
let rec add(x, r) = let g(y, s) = let z = int.add(x, y) in s(z) in case x of { 9 -> add(0, r) | _ -> r(g) } in
let j(h) = h(2, k) in add(n, j)
-- becomes:
-- let rec add(x, x_1, r) =
--   case x of {
--   | 9 -> add(0, x_1, r)
--   | _ ->
--     let z = int.add(x, x_1) in
--     r(z)
--   }
-- in
-- add(n, 2, k)
-- ----
-- A partial application that does work stays shared.
-- passes: uncurry,shrink
let square(x, r) = let y = int.mul(x, x) in let g(z, s) = s(y) in r(g) in
let lazy t(r) = square(n, r) in
let f(x, r) = let j(h) = h(x, r) in force t(j) in
use(f, t, square, k)
-- stays as it is
