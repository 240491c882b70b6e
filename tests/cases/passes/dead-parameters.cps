-- passes: dead-parameters
let rec f(n, idle, r) = case n of { 0 -> r(n) | _ -> f(0, idle, r) } in f(1, 2, k)
-- becomes:
-- let rec f(n, r) =
--   case n of {
--   | 0 -> r(n)
--   | _ -> f(0, r)
--   }
-- in
-- f(1, k)
