-- passes: inline
let double(x, r) = let y = int.add(x, x) in r(y) in let j(a) = double(a, k) in double(n, j)
-- becomes:
-- let y = int.add(n, n) in
-- let y_1 = int.add(y, y) in
-- k(y_1)
-- ----
-- What would follow a call that never returns is cut off.
-- passes: inline
let rec fail(x, r) = raise x in
let j(v) = let y = int.add(v, 1) in k(y) in
case n of { 0 -> fail(n, j) | _ -> j(n) }
-- becomes:
-- let rec fail(x, r) = raise x in
-- case n of {
-- | 0 ->
--   let never(v) =
--     case 0 of {
--     }
--   in
--   fail(n, never)
-- | _ ->
--   let y = int.add(n, 1) in
--   k(y)
-- }
