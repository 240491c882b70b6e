-- A variadic function is told how many vector registers hold arguments.
foreign printf(world, bytes, f64) -> i32
let w = world() in
let n = printf(w, "%f\n", 1.5) in
k()
-- prints: 1.500000
-- ----
-- Both classes of argument overflow to the stack, in order, with an odd and an even number of words there.
foreign printf(world, bytes, i64, f64, i64, f64, i64, f64, i64, f64, i64, f64, i64, f64, f64, f64, f64, bytes) -> i32
foreign printf'1(world, bytes, i64, i64, i64, i64, i64, f64, i8, u16) -> i32
let w = world() in
let a = printf(w, "%ld %g %ld %g %ld %g %ld %g %ld %g %ld %g %g %g %g %s\n",
  1i64, 1.5, 2i64, 2.5, 3i64, 3.5, 4i64, 4.5, 5i64, 5.5, 6i64, 6.5, 7.5, 8.5, 9.5, "end") in
let b = printf'1(w, "%ld %ld %ld %ld %ld %g %d %d\n", 1i64, 2i64, 3i64, 4i64, 5i64, 0.5, 255i64, -1i64) in
k()
-- prints: 1 1.5 2 2.5 3 3.5 4 4.5 5 5.5 6 6.5 7.5 8.5 9.5 end
-- prints: 1 2 3 4 5 0.5 -1 65535
-- ----
-- A narrow argument in a register wraps to its type.
foreign printf(world, bytes, i8, u8, i16) -> i32
let w = world() in
let n = printf(w, "%d %d %d\n", 200i64, -1i64, 65537i64) in
k()
-- prints: -56 255 1
-- ----
-- A function that passes arguments on the stack still has a frame that the collector can read.
data List = Nil | Cons(int, List)
foreign snprintf(world, i64, i64, bytes, i64, i64, i64, i64, i64) -> i32
let rec build(w: world, n: i64, r) =
  case n of {
  | 0i64 -> r(Nil)
  | _ ->
    let length = snprintf(w, 0i64, 0i64, "%ld%ld%ld%ld%ld", n, n, n, n, n) in
    let small = i64.to_int(length) in
    let big = int.shl(small, 64i64) in
    let m = i64.sub(n, 1i64) in
    let built(rest) = let list = Cons(big, rest) in r(list) in
    build(w, m, built)
  }
in
let w = world() in
let done(list) = case list of { Cons(big, _) -> let n = int.shr(big, 64i64) in k(n) | Nil -> k(0) } in
build(w, 100i64, done)
-- prints: 15
