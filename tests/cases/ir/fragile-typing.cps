-- Programs whose typing a pass could easily lose. Each runs at every level, with inference after each pass.
-- A cast by a polymorphic witness is no common subexpression.
data Same = Same(forall a. equal a a)
let id(x, r) = r(x) in
let use(s, r) = case s of { Same(p) ->
  let f = cast(id, p) in
  let g = cast(id, p) in
  let j(b) = g(1, r) in
  f("x", j) } in
let s = Same(≡) in
let w = world() in
let c = cell.new(w, &s) in
let t = cell.get(w, c) in
let go(v) = use(v, k) in
force t(go)
-- prints: 1
-- ----
-- A constructor with a signature is all that makes this recursion polymorphic.
data Pair a = Pair(a, a)
data Dict = Dict(forall a. ¬(int, a, ¬int))
let rec d : Dict = Dict(f)
and f(n, x, r) = case n of { 0 -> r(7) | _ -> let m = int.sub(n, 1) in let p = Pair(x, x) in case d of { Dict(g) -> g(m, p, r) } } in
f(3, 1, k)
-- prints: 7
-- ----
-- The same for a thunk whose result is applied at once.
data Pair a = Pair(a, a)
let rec poly lazy t(r) : forall a. lazy ¬(int, a, ¬int) = (let make(s) = (let g(n, x, u) = f(n, x, u) in s(g)) in make(r))
and f(n, x, r) = case n of {
| 0 -> r(7)
| _ -> let m = int.sub(n, 1) in let p = Pair(x, x) in let j(h) = h(m, p, r) in force t(j)
} in
f(3, 1, k)
-- passes: uncurry
-- stays as it is
-- ----
-- A cast by a polymorphic witness is not undone by its inverse.
data Absurd = Absurd(forall a. equal a int)
let f(a, r) = case a of {
| Absurd(p) -> let x = cast(0, p) in let q = equal.sym(p) in let y = cast(x, q) in let n = bytes.length(y) in r(n)
} in
k(f)
-- passes: fold
-- stays as it is
-- ----
-- A thunk that leaves a label which is used at two types has to generalise.
let w = world() in
let count = argument.count(w) in
let numbers(r) = (let g(t, s) = (let j(h) = h(1, s) in force t(j)) in r(g)) in
let texts(r) = (let g(t, s) = (let j(h) = (let done(b) = s(2) in h("x", done)) in force t(j)) in r(g)) in
let j(g) = (let lazy t(r) = (let id(x, s) = s(x) in id(id, r)) in g(t, k)) in
case count of { 1i64 -> numbers(j) | _ -> texts(j) }
-- prints: 1
