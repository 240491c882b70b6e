-- Of two NaNs, a sum and a product give the first, even if it is loaded from memory just before.
data Pair = Pair(f64, f64)
let w = world() in
let show(x: f64, r) = let bits = f64.to_bits(x) in let n = i64.to_int(bits) in let _ = print(w, n) in r() in
let add(pair, r) = case pair of { Pair(b, a) -> let x = f64.add(a, b) in r(x) } in
let mul(pair, r) = case pair of { Pair(b, a) -> let x = f64.mul(a, b) in r(x) } in
let pair = Pair(0fFFF8000000000000, 0f7FF8000000000000) in
let try(f, r) = let got(x: f64) = show(x, r) in f(pair, got) in
let second() = try(mul, k) in
try(add, second)
-- prints: 9221120237041090560
-- prints: 9221120237041090560
