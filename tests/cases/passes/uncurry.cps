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
-- ----
-- One that only allocates is made again at each call, so that the function gets all its arguments.
-- passes: uncurry,shrink
let rec step(x, r) = let g(y, s) = case y of { 0 -> s(x) | _ -> let j(h) = h(0, s) in step(y, j) } in r(g) in
let lazy t(r) = step(n, r) in
let f(x, r) = let j(h) = h(x, r) in force t(j) in
use(f, t, k)
-- becomes:
-- let rec step(x, x_1, r) =
--   case x_1 of {
--   | 0 -> r(x)
--   | _ -> step(x_1, 0, r)
--   }
-- in
-- let f(x, r) = step(n, x, r) in
-- let lazy t(r) =
--   let g(y, s) =
--     case y of {
--     | 0 -> s(n)
--     | _ -> step(y, 0, s)
--     }
--   in
--   r(g)
-- in
-- use(f, t, k)
