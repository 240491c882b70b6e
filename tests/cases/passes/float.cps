-- A call with the same arguments on each turn. Its result is raw, so a closure holds it.
-- passes: float
let rec count(n: i64, r) = case n of { 0i64 -> r(0i64) | _ -> let m = i64.sub(n, 1i64) in count(m, r) } in
let rec loop(i: i64) = case i of { 9i64 -> k(0) | _ -> let j(c: i64) = (let next = i64.add(i, c) in loop(next)) in count(5i64, j) } in
loop(0i64)
-- becomes:
-- version 2
-- let rec count(n: i64, r) =
--   case n of {
--   | 0i64 -> r(0i64)
--   | _ ->
--     let m = i64.sub(n, 1i64) in
--     count(m, r)
--   }
-- in
-- let weak poly lazy floated(r) =
--   let j(x: i64) =
--     let results(r_1) = r_1(x) in
--     r(results)
--   in
--   count(5i64, j)
-- in
-- let rec loop(i: i64) =
--   case i of {
--   | 9i64 -> k(0)
--   | _ ->
--     let j(c: i64) =
--       let next = i64.add(i, c) in
--       loop(next)
--     in
--     let j_1(results) = results(j) in
--     force floated(j_1)
--   }
-- in
-- loop(0i64)
-- ----
-- A thunk stays, so that each turn runs the work at most once. The floated one joins the group that it uses.
-- passes: float
let rec f(x, r) = case x of { 0 -> r(0) | _ -> let lazy t(s) = (let j(v) = g(v, s) in f(1, j)) in h(x, t, r) } in f(n, k)
-- becomes:
-- version 2
-- let rec f(x, r) =
--   case x of {
--   | 0 -> r(0)
--   | _ ->
--     let lazy t(s) = force floated(s) in
--     h(x, t, r)
--   }
-- and weak poly lazy floated(r) =
--   let j(v) = g(v, r) in
--   f(1, j)
-- in
-- f(n, k)
-- ----
-- The argument changes.
-- passes: float
let rec loop(x) = case x of { 0 -> k(0) | _ -> let j(y) = loop(y) in g(x, j) } in loop(n)
-- stays as it is
-- ----
-- The call runs once, when the loop is over.
-- passes: float
let rec loop(x) = case x of { 0 -> let j(y) = k(y) in g(1, j) | _ -> let y = int.sub(x, 1) in loop(y) } in loop(n)
-- stays as it is
-- ----
-- The callee is not to be shared.
-- passes: float
version 2
let noinline f(x, r) = g(x, r) in
let rec loop(x) = case x of { 0 -> k(0) | _ -> let j(y) = (let z = int.sub(x, y) in loop(z)) in f(1, j) } in loop(n)
-- stays as it is
-- ----
-- Nothing leaves a function that is not to be looked into.
-- passes: float
version 2
let noinline f(x, r) = (let j(y) = (let z = int.add(x, y) in r(z)) in g(1, j)) in use(f, k)
-- stays as it is
-- ----
-- The callee prints with a token of its own.
-- passes: float
let trace(x, r) = (let w = world.assume() in let u = print(w, x) in g(x, r)) in
let rec loop(x) = case x of { 0 -> k(0) | _ -> let j(y) = (let z = int.sub(x, y) in loop(z)) in trace(1, j) } in loop(n)
-- stays as it is
-- ----
-- In the cycle of `f` the thunk would have one type, and `empty` needs two.
-- passes: float
data List a = Nil | Cons(a, List a)
let rec f(x, r) =
  let empty(y, s) = (let lazy t(u) = (let j(v) = u(Nil) in f(1, j)) in let j(l) = (let c = Cons(y, l) in s(c)) in force t(j)) in
  let first(a) = (let second(b) = r(x) in empty("b", second)) in
  empty(1, first) in
f(n, k)
-- stays as it is
-- ----
-- The simplifier neither evaluates a weak thunk early nor lets it stand for an ordinary one.
-- passes: simplify,strictness
version 2
let weak lazy w(r) = r(1) in let f(s) = (let lazy t(r) = force w(r) in g(t, t, s)) in use(f, k)
-- stays as it is
-- ----
-- The call is sure to force its argument, which one arm makes a constant.
-- passes: float
let rec count(x, r) =
  let j(v) = case v of { 0 -> r(0) | _ -> let m = int.sub(v, 1) in count(&m, r) } in force x(j) in
let lazy big(r) = r(100) in
let rec loop(n) = case n of { 0 -> k(0) | _ ->
  let j(y) = (let m = int.sub(n, 1) in loop(m)) in
  let lazy t(r) = case n of { 1 -> r(n) | _ -> force big(r) } in
  count(t, j) } in
loop(3)
-- becomes:
-- version 2
-- let rec count(x, r) =
--   let j(v) =
--     case v of {
--     | 0 -> r(0)
--     | _ ->
--       let m = int.sub(v, 1) in
--       count(&m, r)
--     }
--   in
--   force x(j)
-- in
-- let lazy big(r) = r(100) in
-- let weak poly lazy floated(r) =
--   let lazy t(r_1) = force big(r_1) in
--   count(t, r)
-- in
-- let rec loop(n) =
--   case n of {
--   | 0 -> k(0)
--   | _ ->
--     let j(y) =
--       let m = int.sub(n, 1) in
--       loop(m)
--     in
--     let r(v) = count(&v, j) in
--     case n of {
--     | 1 -> r(n)
--     | _ -> force floated(j)
--     }
--   }
-- in
-- loop(3)
