-- A static weak thunk and one on the heap are forced on each turn, and lose their values to many collections.
-- prints: 12000
version 2
data List = Nil | Cons(int, List)
let rec upto(n, r) = case n of { 0 -> r(Nil) | _ -> let m = int.sub(n, 1) in let j(t) = (let c = Cons(n, t) in r(c)) in upto(m, j) } in
let weak lazy fixed(r) = upto(20, r) in
let start(size) =
  let weak lazy made(r) = upto(size, r) in
  let rec loop(i: i64, sum) =
    case i of {
    | 400i64 -> k(sum)
    | _ ->
      let first(a) =
        let second(b) = case a of { Cons(x, s) -> case b of { Cons(y, t) ->
          let both = int.add(x, y) in
          let total = int.add(sum, both) in
          let next = i64.add(i, 1i64) in
          let go(unused) = loop(next, total) in
          upto(3, go) } } in
        force made(second) in
      force fixed(first) } in
  loop(0i64, 0) in
let sized(list) = case list of { Cons(n, rest) -> start(n) } in
upto(10, sized)
-- ----
-- One that raises does so each time.
-- prints: 14
version 2
let weak lazy t(r) = raise 7 in
let w = world() in
let body(v: world, r) = force t(r) in
let handler(e, v: world, r) = r(e) in
let first(a) = (let second(b) = (let sum = int.add(a, b) in k(sum)) in catch body(w, second) with handler) in
catch body(w, first) with handler
-- ----
-- fails: needs its own value
version 2
let rec weak lazy t(r) = (let j(x) = (let y = int.add(x, 1) in r(y)) in force t(j)) in force t(k)
