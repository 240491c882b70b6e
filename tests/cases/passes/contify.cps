-- passes: contify
let rec count(n, r) = case n of { 0 -> r(n) | _ -> let m = int.sub(n, 1) in count(m, r) } in
let j(x) = let y = int.add(x, 1) in k(y) in count(3, j)
-- becomes:
-- let j(x) =
--   let y = int.add(x, 1) in
--   k(y)
-- in
-- let rec count(n) =
--   case n of {
--   | 0 -> j(n)
--   | _ ->
--     let m = int.sub(n, 1) in
--     count(m)
--   }
-- in
-- count(3)
-- ----
-- It returns to two places.
-- passes: contify
let id(x, r) = r(x) in let j(a) = id(a, k) in id(1, j)
-- stays as it is
