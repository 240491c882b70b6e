-- passes: merge
let rec f(x, r) = case x of { 0 -> r(1) | _ -> f(0, r) } in
let rec g(y, s) = case y of { 0 -> s(1) | _ -> g(0, s) } in
let rec h(y, s) = case y of { 0 -> s(2) | _ -> h(0, s) } in
use(f, g, h, k)
-- becomes:
-- let rec f(x, r) =
--   case x of {
--   | 0 -> r(1)
--   | _ -> f(0, r)
--   }
-- in
-- let rec h(y, s) =
--   case y of {
--   | 0 -> s(2)
--   | _ -> h(0, s)
--   }
-- in
-- use(f, f, h, k)
