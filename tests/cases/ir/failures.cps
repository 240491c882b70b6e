-- fails: `j` is not bound
j(1)
-- ----
-- fails: division by zero
let x = int.quot(1, 0) in k(x)
-- ----
-- fails: needs its own value
let rec lazy t(r) = force t(r) in force t(k)
-- ----
-- fails: exception
raise 1
-- ----
-- fails: arm
case 1 of { 2 -> k(0) }
-- ----
-- A thunk that was forced last by another fails as that one does, each time.
-- prints: 7
-- prints: 7
-- fails: exception
let w = world() in
let make(x, r) = let lazy inner(s) = raise x in let lazy outer(s) = force inner(s) in r(inner, outer) in
let try(t, token: world, r) =
  let body(own: world, s) = force t(s) in
  let handler(e, own: world, s) = let shown = print(own, e) in s(e) in
  catch body(token, r) with handler
in
let both(inner, outer) = let j(a) = let i(b) = force inner(k) in try(inner, w, i) in try(outer, w, j) in
make(7, both)
