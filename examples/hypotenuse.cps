-- A thunk calls C once, however often it is forced.
-- prints: 10
foreign hypot(f64, f64) -> f64

let lazy side(return) =
  let length = hypot(3.0, 4.0) in
  let raw = f64.to_i64(length) in
  let n = i64.to_int(raw) in
  return(n)
in
let first(a) = let second(b) = let sum = int.add(a, b) in k(sum) in force side(second) in
force side(first)
