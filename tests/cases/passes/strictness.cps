-- passes: strictness,shrink
let rec f(t, r) = let j(n) = case n of { 0 -> r(n) | _ -> let lazy u(s) = let m = int.sub(n, 1) in s(m) in f(u, r) } in force t(j) in
f(&3, k)
-- becomes:
-- let rec f(t, r) =
--   case t of {
--   | 0 -> r(t)
--   | _ ->
--     let m = int.sub(t, 1) in
--     f(m, r)
--   }
-- in
-- f(3, k)
-- ----
-- A thunk is not evaluated before an effect that comes first.
-- passes: strictness,shrink
let f(t, w: world, r) = let shown = print(w, 1) in force t(r) in
let w = world() in let j(x) = f(other, w, k) in f(one, w, j)
-- stays as it is
