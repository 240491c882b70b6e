-- In a pure program, a polymorphic thunk is shared and used at two types.
-- prints: 1
let poly lazy t(r) = let id(x, s) = s(x) in r(id) in
let first(f) = let second(g) = let j(h) = h(1, k) in let one(x, s) = s(x) in g(one, j) in force t(second) in
let both(f) = let j(n) = first(f) in f(2, j) in
force t(both)
-- ----
-- A cell in one could be written at one type, and read at another.
data List a = Nil | Cons(a, List a)
let w = world() in
let poly lazy t(r) = let c = cell.new(w, &Nil) in r(c) in -- ERROR the thunk `t` captures the token `w`
let write(c) =
  let numbers = Cons(1, Nil) in
  let done = cell.set(w, c, &numbers) in
  let call(list) = case list of { Cons(f, rest) -> f(0, k) } in
  let read(d) = let list = cell.get(w, d) in force list(call) in
  force t(read)
in
force t(write)
-- ----
-- One that returns twice could give, the second time, a function for a single type (Harper and Lillibridge).
let poly lazy t(r) = let f(x, s) = let constant(y, u) = u(x) in r(constant) in r(f) in -- ERROR `f` captures it
let id(z, v) = v(z) in
let first(f) = let j(n) = let second(g) = let call(h) = h(n, k) in g(id, call) in force t(second) in f(1, j) in
force t(first)
-- ----
-- Nothing says whether `stop` is a function, since it never returns. It is, because `after` uses `k` and so is a local.
-- fails: exception
let stop(n, r) = raise n in
let after(v) = k(4) in
let poly lazy one(r) = r(1) in
stop(3, after)
-- ----
-- Nothing here returns, so the roles are a matter of choice, and no one choice serves for all. `g` uses `first` and
-- `second`, so they are functions. That makes labels of the continuations that they are given.
-- prints: 0
let poly lazy p(r) = r(1) in
let first(x, r) = raise x in
let outer(v) = raise 2 in
let second(x, r) = raise x in
let g(y, s) =
  case y of {
  | 0 -> s(y)
  | 1 -> let a(v) = raise 4 in first(y, a)
  | _ -> let b(v) = raise 3 in second(y, b)
  }
in
let w = world() in
let n = argument.count(w) in
case n of { 5i64 -> second(1, outer) | _ -> g(0, k) }
-- ----
-- The error is where purity is lost, and not at the thunk that needs it.
let poly lazy one(r) = r(1) in
let fail(e) = raise e in
let f(x, r) = case x of { 0 -> r(1) | _ -> fail(x) } in -- ERROR `fail` is a local, but the function `f` captures it
f(1, k)
