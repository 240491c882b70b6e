-- passes: unbox,simplify
data Box = Box(i64)
let rec f(b, r) = case b of { Box(n) -> case n of { 0i64 -> let one = Box(1i64) in r(one) | _ -> let m = i64.sub(n, 1i64) in let c = Box(m) in f(c, r) } } in
let start = Box(3i64) in let j(b) = case b of { Box(n) -> let x = i64.to_int(n) in k(x) } in f(start, j)
-- becomes:
-- data Box = Box(i64)
--
-- let rec f(n: i64, r) =
--   case n of {
--   | 0i64 -> r(1i64)
--   | _ ->
--     let m = i64.sub(n, 1i64) in
--     f(m, r)
--   }
-- in
-- let j(n: i64) =
--   let x = i64.to_int(n) in
--   k(x)
-- in
-- f(3i64, j)
