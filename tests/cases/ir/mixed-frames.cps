-- A function that returns through the stack is also kept in the cell that a captured continuation is.
-- prints: 55
-- prints: 3
let w = world() in
let rec fib(n, r) =
  let small = int.lt(n, 2) in
  case small of {
  | 1i64 -> r(n)
  | _ -> let a = int.sub(n, 1) in let b = int.sub(n, 2) in
         let j(x) = (let i(y) = (let z = int.add(x, y) in r(z)) in fib(b, i)) in fib(a, j) } in
let slot = !cell.new(w, fib) in
let noinline capture(x, r) = let noinline escape(v, unused) = r(v) in escape(x, r) in
let second(x) =
  let u = print(w, x) in let v = !cell.set(w, slot, capture) in let g = !cell.get(w, slot) in g(3, k) in
let noinline start(r) = let f = !cell.get(w, slot) in f(10, r) in
start(second)
-- ----
-- An exception passes the frames of the stack, and reaches a handler whose frame is on the heap.
-- prints: 107
let w = world() in
let rec dive(n, r) = case n of { 0 -> raise 7 | _ -> let m = int.sub(n, 1) in let j(x) = (let y = int.add(x, 1) in r(y)) in dive(m, j) } in
let body(v: world, r) = let noinline escape(x, unused) = r(x) in let j(y) = escape(y, r) in dive(50, j) in
let handler(e, v: world, r) = let n = int.add(e, 100) in r(n) in
catch body(w, k) with handler
-- ----
-- Each round leaves a frame behind, which a throw must drop.
-- prints: 0
-- heap: 8M
-- slow: it goes round three million times
let done(x) = k(x) in
let rec noinline round(n, r) =
  case n of { 0 -> r(0) | _ -> let j(x) = (let y = int.add(x, 1) in r(y)) in again(n, j) }
and noinline again(n, unused) = let m = int.sub(n, 1) in round(m, done) in
round(3000000, done)
-- ----
-- Several results, one of them a double, cross from the stack to a first-class continuation.
-- prints: 9
let noinline three(n, r) = r(n, 2.0, 4i64) in
let noinline add(a, d: f64, i: i64) = let e = f64.to_i64(d) in let s = i64.add(e, i) in let t = i64.to_int(s) in let u = int.add(a, t) in k(u) in
let noinline call(c, unused) = let j(a, d: f64, i: i64) = three(a, c) in three(3, j) in
call(add, k)
-- ----
-- A `force` returns to a first-class continuation, which `same` puts in one class with another of two parameters.
-- prints: 42
let same(x, r) = r(x) in
let add(a, b) = let sum = int.add(a, b) in k(sum) in
let j(two) =
  let next(a) = two(a, 2) in
  let i(one) = force &40(one) in
  same(next, i)
in
same(add, j)
