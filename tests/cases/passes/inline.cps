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
-- ----
-- A function with a loop in it is copied only where its argument may be fused with that loop.
-- passes: simplify
let total(list, r) = let rec go(l, s) = let j(v) = step(v, go, s) in force l(j) in let j(v) = finish(v, r) in go(list, j) in
let lazy made(r) = produce(n, r) in
let first(v) = let last(u) = use(total, k) in total(given, last) in
total(made, first)
-- becomes:
-- let total(list, r) =
--   let rec go(l, s) =
--     let j(v) = step(v, go, s) in
--     force l(j)
--   in
--   let j(v) = finish(v, r) in
--   go(list, j)
-- in
-- let rec go(l, s) =
--   let j(v) = step(v, go, s) in
--   force l(j)
-- in
-- let lazy made(r) = produce(n, r) in
-- let j(v) =
--   let first(v_1) =
--     let last(u) = use(total, k) in
--     total(given, last)
--   in
--   finish(v, first)
-- in
-- go(made, j)
-- ----
-- A loop is unrolled over the cells that are built for it.
-- passes: simplify
data List a = Nil | Cons(lazy a, lazy (List a))
let rec append(xs, ys, r) =
  let j(v) = case v of {
  | Nil -> force ys(r)
  | Cons(x, rest) -> let lazy t(s) = append(rest, ys, s) in let c = Cons(x, t) in r(c) } in
  force xs(j) in
let f(x, ys, r) = (let c = Cons(x, &Nil) in append(&c, ys, r)) in use(f, k)
-- becomes:
-- data List a = Nil | Cons(lazy a, lazy (List a))
-- let rec append(xs, ys, r) =
--   let j(v) =
--     case v of {
--     | Nil -> force ys(r)
--     | Cons(x, rest) ->
--       let lazy t(s) = append(rest, ys, s) in
--       let c = Cons(x, t) in
--       r(c)
--     }
--   in
--   force xs(j)
-- in
-- let f(x, ys, r) =
--   let c = Cons(x, ys) in
--   r(c)
-- in
-- use(f, k)
-- ----
-- This one builds the cell for its next turn, so unrolling would not end.
-- passes: simplify
data List a = Nil | Cons(lazy a, lazy (List a))
let rec spin(xs, r) = case xs of { Nil -> r(0) | Cons(x, rest) -> let c = Cons(x, &Nil) in spin(c, r) } in
let f(x, r) = (let c = Cons(x, &Nil) in spin(c, r)) in use(f, k)
-- stays as it is
