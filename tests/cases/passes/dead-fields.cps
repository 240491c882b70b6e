-- passes: dead-fields,dead-code
data Pair = Pair(lazy int, lazy int)
let lazy a(r) = r(1) in let lazy b(r) = r(2) in let p = Pair(a, b) in case p of { Pair(x, y) -> force x(k) }
-- becomes:
-- data Pair = Pair(lazy int, lazy int)
-- let poly lazy absent(r) = case 0 of {} in
-- let lazy a(r) = r(1) in let p = Pair(a, absent) in case p of { Pair(x, y) -> force x(k) }
-- ----
-- A free variable could read the fields.
-- passes: dead-fields
data Pair = Pair(lazy int, lazy int)
let lazy a(r) = r(1) in let p = Pair(a, a) in unknown(p, k)
-- stays as it is
