-- ----
-- A static function is both passed on and called directly.
-- prints: 120
let rec factorial(n, r) =
  case n of { 0 -> r(1) | _ -> let m = int.sub(n, 1) in let j(v) = let p = int.mul(n, v) in r(p) in factorial(m, j) }
in
let w = world() in
let c = cell.new(w, &factorial) in
let f = cell.get(w, c) in
let call(g) = let j(n) = factorial(n, k) in let five(v) = let n = int.sub(v, 1) in j(n) in g(3, five) in
force f(call)
-- ----
-- Only the second of two labels that jump to each other uses `x`, which must outlive the call before them.
-- prints: 7
let id(v, r) = r(v) in
let f(x, r) =
  let start(n) =
    let rec ping(i) = pong(i)
    and pong(i) = case i of { 0 -> r(x) | _ -> let less = int.sub(i, 1) in ping(less) } in
    ping(n)
  in
  id(3, start)
in
f(7, k)
-- ----
-- The same, for two functions that take their free variables as arguments.
-- prints: 7
let id(v, r) = r(v) in
let f(x, r) =
  let start(n) =
    let rec ping(i, s) = pong(i, s)
    and pong(i, s) = case i of { 0 -> s(x) | _ -> let less = int.sub(i, 1) in ping(less, s) } in
    ping(n, r)
  in
  id(3, start)
in
f(7, k)
-- ----
-- C may be given the same bytes twice, and write to them.
-- prints: 65
foreign memmove(world, bytes, bytes, i64) -> void
foreign memset(world, bytes, i32, i64) -> void
let w = world() in
let b = bytes.new(w, 2i64) in
let _ = memset(w, b, 65i64, 2i64) in
let _ = memmove(w, b, b, 1i64) in
let last = bytes.get8(w, b, 1i64) in
let n = i64.to_int(last) in
k(n)
