-- A function that is small, used once, or a mere forwarder.
-- passes: simplify
let noinline f(x, r) = r(x) in let noinline g(y, s) = f(y, s) in g(1, k)
-- stays as it is
-- ----
-- A thunk that is cheap, used once, and gives a known constructor.
-- passes: simplify
data P = P(int)
let noinline lazy t(r) = (let p = P(1) in r(p)) in
let j(v) = case v of { P(n) -> k(n) } in
force t(j)
-- stays as it is
-- ----
-- passes: merge
let noinline f(x, r) = r(x) in let noinline g(y, s) = s(y) in let j(v) = g(v, k) in f(1, j)
-- stays as it is
-- ----
-- passes: contify,peel
let rec noinline f(n, r) = case n of { 0 -> r(1) | _ -> let m = int.sub(n, 1) in f(m, r) } in f(3, k)
-- stays as it is
-- ----
-- passes: specialise
let rec noinline f(g, n, r) = case n of { 0 -> g(n, r) | _ -> let m = int.sub(n, 1) in f(g, m, r) } in
let h(x, s) = s(x) in
f(h, 3, k)
-- stays as it is
-- ----
-- passes: strictness,sink
let f(n, r) = (let noinline lazy t(s) = s(n) in case n of { 0 -> force t(r) | _ -> force t(r) }) in f(1, k)
-- stays as it is
-- ----
-- The worker takes the hint.
-- passes: dead-parameters
let noinline f(x, y, r) = r(x) in f(1, 2, k)
-- becomes:
-- let noinline f(x, r) = r(x) in f(1, k)
-- ----
-- A function with a loop is otherwise too large to copy.
-- passes: inline
let inline f(n, r) = (let rec go(i) = case i of { 0 -> r(n) | _ -> let m = int.sub(i, 1) in go(m) } in go(n)) in
f(a, k)
-- becomes:
-- let rec go(i) = case i of { 0 -> k(a) | _ -> let m = int.sub(i, 1) in go(m) } in go(a)
