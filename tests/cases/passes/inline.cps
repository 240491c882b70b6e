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
-- ----
-- The code that makes an error's message stays small.
-- passes: inline
let power(x, r) = let y = int.mul(x, x) in let z = int.mul(y, y) in let v = int.mul(z, z) in let u = int.mul(v, v) in r(u) in
let fail(message, r) = let j(text) = raise text in force message(j) in
case n of { 0 -> let lazy t(r) = power(n, r) in fail(t, k) | _ -> power(n, k) }
-- becomes:
-- let power(x, r) =
--   let y = int.mul(x, x) in
--   let z = int.mul(y, y) in
--   let v = int.mul(z, z) in
--   let u = int.mul(v, v) in
--   r(u)
-- in
-- let fail(message, r) =
--   let j(text) = raise text in
--   force message(j)
-- in
-- case n of {
-- | 0 ->
--   let lazy t(r) = power(n, r) in
--   fail(t, k)
-- | _ ->
--   let y = int.mul(n, n) in
--   let z = int.mul(y, y) in
--   let v = int.mul(z, z) in
--   let u = int.mul(v, v) in
--   k(u)
-- }
