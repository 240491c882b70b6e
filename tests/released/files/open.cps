data Box = Box(i64)

let apply(f, x) = f(x, out) in
let keep(n: i64) =
  let b = Box(n) in
  apply(g, b)
in
let next(x) = keep(1i64) in
force t(next)
