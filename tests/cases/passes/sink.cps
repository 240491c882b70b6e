-- passes: sink
let f(n, r) = let lazy t(s) = g(n, s) in case n of { 0 -> r(0) | 1 -> h(t, r) | _ -> force t(r) } in use(f, k)
-- becomes:
-- let f(n, r) =
--   case n of {
--   | 0 -> r(0)
--   | 1 ->
--     let lazy t(s) = g(n, s) in
--     h(t, r)
--   | _ ->
--     let lazy t(s) = g(n, s) in
--     force t(r)
--   }
-- in
-- use(f, k)
-- ----
-- A label moves to the branch that has all its jumps.
-- passes: sink
let f(n, m, r) = let j(v) = g(v, n, r) in case n of { 0 -> r(0) | _ -> case m of { 0 -> j(1) | _ -> j(2) } } in use(f, k)
-- becomes:
-- let f(n, m, r) =
--   case n of {
--   | 0 -> r(0)
--   | _ ->
--     let j(v) = g(v, n, r) in
--     case m of {
--     | 0 -> j(1)
--     | _ -> j(2)
--     }
--   }
-- in
-- use(f, k)
-- ----
-- Selectors move too, so that their record can follow. None is put off past a call.
-- passes: sink
data Pair a b = Pair(lazy a, lazy b)
let f(n, r) =
  let lazy whole(s) = g(n, s) in
  let lazy left(s) = let j(v) = case v of { Pair(x, y) -> force x(s) } in force whole(j) in
  let lazy right(s) = let j(v) = case v of { Pair(x, y) -> force y(s) } in force whole(j) in
  case n of { 0 -> r(0) | _ -> let j(v) = force right(r) in force left(j) }
in
use(f, k)
-- becomes:
-- data Pair a b = Pair(lazy a, lazy b)
--
-- let f(n, r) =
--   case n of {
--   | 0 -> r(0)
--   | _ ->
--     let lazy whole(s) = g(n, s) in
--     let lazy right(s) =
--       let j(v) =
--         case v of {
--         | Pair(x, y) -> force y(s)
--         }
--       in
--       force whole(j)
--     in
--     let j(v) = force right(r) in
--     let lazy left(s) =
--       let j_1(v) =
--         case v of {
--         | Pair(x, y) -> force x(s)
--         }
--       in
--       force whole(j_1)
--     in
--     force left(j)
--   }
-- in
-- use(f, k)
-- ----
-- A thunk that is forced only on the way out of a loop moves there, and can then be a tail call.
-- passes: sink
let f(n, r) =
  let lazy t(s) = g(n, s) in
  let rec loop(i) = case i of { 0 -> force t(r) | _ -> let next = int.sub(i, 1) in loop(next) } in
  loop(n)
in
use(f, k)
-- becomes:
-- let f(n, r) =
--   let rec loop(i) =
--     case i of { 0 -> let lazy t(s) = g(n, s) in force t(r) | _ -> let next = int.sub(i, 1) in loop(next) }
--   in
--   loop(n)
-- in
-- use(f, k)
-- ----
-- This one may be forced in each round.
-- passes: sink
let f(n, r) =
  let lazy t(s) = g(n, s) in
  let rec loop(i) = case i of { 0 -> r(0) | _ -> force t(loop) } in
  loop(n)
in
use(f, k)
-- stays as it is
