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
