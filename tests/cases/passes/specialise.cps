-- passes: specialise,split
let rec times(f, n, x, r) = case n of { 0 -> r(x) | _ -> let m = int.sub(n, 1) in let j(y) = times(f, m, y, r) in f(x, j) } in
let double(x, r) = let y = int.add(x, x) in r(y) in times(double, 3, 1, k)
-- becomes:
-- let double(x, r) =
--   let y = int.add(x, x) in
--   r(y)
-- in
-- let rec times(n, x, r) =
--   case n of {
--   | 0 -> r(x)
--   | _ ->
--     let m = int.sub(n, 1) in
--     let j(y) = times(m, y, r) in
--     double(x, j)
--   }
-- in
-- times(3, 1, k)
