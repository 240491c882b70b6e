-- A `let` generalises.
-- expect: k : ¬int
let id(x, r) = r(x) in let j(f) = f(1, k) in id(id, j)
-- ----
let f(g) = g(g) in k(1) -- ERROR infinite type
-- ----
let f(x) = x(1) in
f(2) -- ERROR
-- ----
-- A parameter does not.
let id(x, r) = r(x) in
let use(f) = let j(g) = g(1, k) in f(f, j) in -- ERROR
use(id)
-- ----
let f(x) = k(1) in f(1i64) -- ERROR cannot be i64
-- ----
let lazy t(r) = r(1) in k(&t) -- ERROR cannot be lazy int
-- ----
let lazy t(r) = r(1) in
let n = int.add(t, 1) in k(n) -- ERROR
-- ----
data Hidden = exists a. Hidden(a)
let h = Hidden(1) in
case h of { Hidden(x) -> k(x) } -- ERROR
-- ----
data Both = Both(forall a. ¬(a, ¬a))
let next(x, r) = let y = int.add(x, 1) in r(y) in
let b = Both(next) in k(1) -- ERROR
-- ----
-- A witness is needed to use what a constructor knows.
data Typed a = IsInt(equal a int, a)
let rec f(t, r) : forall a. ¬(Typed a, ¬int) = case t of { IsInt(p, x) -> r(x) } in k(1) -- ERROR
-- ----
-- prints: 7
data Typed a = IsInt(equal a int, a)
let rec f(t, r) : forall a. ¬(Typed a, ¬int) = case t of { IsInt(p, x) -> let n = cast(x, p) in r(n) } in
let t = IsInt(≡, 7) in f(t, k)
-- ----
-- Polymorphic recursion needs a signature.
data Nest a = End(a) | More(Nest (Nest a))
let rec depth(n, r) = case n of { End(x) -> r(0) | More(m) -> depth(m, r) } in k(1) -- ERROR
-- ----
-- prints: 0
data Nest a = End(a) | More(Nest (Nest a))
let rec depth(n, r) : forall a. ¬(Nest a, ¬int) = case n of { End(x) -> r(0) | More(m) -> depth(m, r) } in
let inner = End(1) in let outer = End(inner) in let n = More(outer) in depth(n, k)
