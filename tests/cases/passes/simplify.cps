-- passes: simplify
data Pair a b = Pair(a, b)
let swap(p, r) = case p of { Pair(a, b) -> let q = Pair(b, a) in r(q) } in
let p = Pair(1, 2) in
let j(q) = let i(s) = case s of { Pair(a, b) -> let d = int.sub(a, b) in k(d) } in swap(q, i) in swap(p, j)
-- becomes:
-- data Pair a b = Pair(a, b)
--
-- k(-1)
