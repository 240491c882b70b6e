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
let poly lazy t(r) = let c = cell.new(w, &Nil) in r(c) in -- ERROR pure
let write(c) =
  let numbers = Cons(1, Nil) in
  let done = cell.set(w, c, &numbers) in
  let call(list) = case list of { Cons(f, rest) -> f(0) } in
  let read(d) = let list = cell.get(w, d) in force list(call) in
  force t(read)
in
force t(write)
-- ----
-- One that returns twice could give, the second time, a function for a single type (Harper and Lillibridge).
let poly lazy t(r) = let f(x, s) = let constant(y, u) = u(x) in r(constant) in r(f) in -- ERROR pure
let first(f) = let j(n) = let second(g) = let call(h) = h(n) in g(k, call) in force t(second) in f(1, j) in
force t(first)
-- ----
-- Nothing says whether `stop` is a function, since it never returns. It is, because `after` uses `k` and so is a local.
-- fails: exception
let stop(n, r) = raise n in
let after(v) = k(4) in
let poly lazy one(r) = r(1) in
stop(3, after)
