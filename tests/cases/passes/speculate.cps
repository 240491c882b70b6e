-- passes: speculate
data N = N(i64)
let next(x, r) =
  let lazy t(s) = (let j(v) = case v of { N(n) -> let m = i64.add(n, 1i64) in let y = N(m) in s(y) } in force x(j)) in
  r(t) in
let one = N(1i64) in let done(t) = k() in next(&one, done)
-- becomes:
-- version 2
-- data N = N(i64)
-- let next(x, r) =
--   let join(t) = r(t) in
--   let delay() =
--     let lazy t(s) =
--       let j(v) =
--         case v of {
--         | N(n) ->
--           let m = i64.add(n, 1i64) in
--           let y = N(m) in
--           s(y)
--         }
--       in
--       force x(j)
--     in
--     join(t)
--   in
--   let j(v) =
--     case v of {
--     | N(n) ->
--       let m = i64.add(n, 1i64) in
--       let y = N(m) in
--       join(&y)
--     }
--   in
--   let n = lazy.evaluated(x) in
--   case n of {
--   | 0i64 -> delay()
--   | _ -> force x(j)
--   }
-- in
-- let one = N(1i64) in
-- let done(t) = k() in
-- next(&one, done)
-- ----
-- A zero divisor and a missing arm must wait until the thunk is forced.
-- passes: speculate
data N = N(i64)
let f(a: i64, b: i64, r) =
  let lazy t(s) = case a of { 7i64 -> let q = i64.quot(a, b) in let y = N(q) in s(y) } in r(t) in
let done(t) = k() in f(7i64, 0i64, done)
-- becomes:
-- data N = N(i64)
-- let f(a: i64, b: i64, r) =
--   let join(t) = r(t) in
--   let delay() =
--     let lazy t(s) =
--       case a of {
--       | 7i64 ->
--         let q = i64.quot(a, b) in
--         let y = N(q) in
--         s(y)
--       }
--     in
--     join(t)
--   in
--   case a of {
--   | 7i64 ->
--     case b of {
--     | 0i64 -> delay()
--     | _ ->
--       let q = i64.quot(a, b) in
--       let y = N(q) in
--       join(&y)
--     }
--   | _ -> delay()
--   }
-- in
-- let done(t) = k() in
-- f(7i64, 0i64, done)
-- ----
-- A call may take any time, and what needs its thunk is unlikely to find it evaluated.
-- passes: speculate
let f(g, r) =
  let lazy a(s) = g(1, s) in
  let lazy b(s) = (let j(v) = case v of { 0 -> s(1) | _ -> s(2) } in force a(j)) in
  r(b) in
use(f, k)
-- stays as it is
-- ----
-- Code that runs once is left small.
-- passes: speculate
let lazy t(s) = case n of { 0 -> s(1) | _ -> s(2) } in use(t, k)
-- stays as it is
