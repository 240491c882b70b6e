-- passes: uncurry,shrink
let rec add(x, r) = let g(y, s) = let z = int.add(x, y) in s(z) in case x of { 9 -> add(0, r) | _ -> r(g) } in
let j(h) = h(2, k) in add(n, j)
-- becomes:
-- let rec add(x, x_1, r) =
--   case x of {
--   | 9 -> add(0, x_1, r)
--   | _ ->
--     let z = int.add(x, x_1) in
--     r(z)
--   }
-- in
-- add(n, 2, k)
-- ----
-- A partial application that does work stays shared.
-- passes: uncurry,shrink
let square(x, r) = let y = int.mul(x, x) in let g(z, s) = s(y) in r(g) in
let lazy t(r) = square(n, r) in
let f(x, r) = let j(h) = h(x, r) in force t(j) in
use(f, t, square, k)
-- stays as it is
-- ----
-- One that only allocates is made again at each call, so that the function gets all its arguments.
-- passes: uncurry,shrink
let rec step(x, r) = let g(y, s) = case y of { 0 -> s(x) | _ -> let j(h) = h(0, s) in step(y, j) } in r(g) in
let lazy t(r) = step(n, r) in
let f(x, r) = let j(h) = h(x, r) in force t(j) in
use(f, t, k)
-- becomes:
-- let rec step(x, x_1, r) =
--   case x_1 of {
--   | 0 -> r(x)
--   | _ -> step(x_1, 0, r)
--   }
-- in
-- let f(x, r) = step(n, x, r) in
-- let lazy t(r) =
--   let g(y, s) =
--     case y of {
--     | 0 -> s(n)
--     | _ -> step(y, 0, s)
--     }
--   in
--   r(g)
-- in
-- use(f, t, k)
-- ----
-- A lazy match on a newtype leaves a thunk that unwraps the result of the recursive call.
-- passes: uncurry,shrink
newtype Action = Action(¬(int, ¬int))
let rec step(x, r) =
  let lazy t(r) = let j(v) = case v of { Action(g) -> r(g) } in step(n, j) in
  let g(y, s) = case y of { 0 -> s(x) | _ -> let j(h) = h(0, s) in force t(j) } in
  let action = Action(g) in
  r(action)
in
let j(v) = case v of { Action(g) -> g(1, k) } in
step(2, j)
-- becomes:
-- newtype Action = Action(¬(int, ¬int))
-- let rec step(x, x_1, r) =
--   case x_1 of {
--   | 0 -> r(x)
--   | _ -> step(n, 0, r)
--   }
-- in
-- step(2, 1, k)
-- ----
-- A box is opened. The recursive call passes `next` on, so it wants the instance that the worker is making.
-- passes: uncurry,shrink
data Box = Box(forall a. lazy ¬(¬(int, ¬a), ¬a))
let rec count(n, r) =
  let f(next, s) =
    case n of {
    | 0 -> next(0, s)
    | _ ->
      let m = int.sub(n, 1) in
      let j(box) = case box of { Box(t) -> let i(g) = g(next, s) in force t(i) } in
      count(m, j)
    }
  in
  let box = Box(&f) in
  r(box)
in
let j(box) = case box of { Box(t) -> let i(g) = g(done, k) in force t(i) } in
count(start, j)
-- becomes:
-- data Box = Box(forall a. lazy ¬(¬(int, ¬a), ¬a))
-- let rec count(n, x, r) =
--   case n of {
--   | 0 -> x(0, r)
--   | _ ->
--     let m = int.sub(n, 1) in
--     count(m, x, r)
--   }
-- in
-- count(start, done, k)
-- ----
-- This recursive call wants another instance, so only the first turn is uncurried.
-- passes: uncurry,shrink
data Box = Box(forall a. lazy ¬(¬(int, ¬a), ¬a))
let rec count(n, r) =
  let f(next, s) =
    let same(x, r) = r(x) in
    let after(x) = next(x, s) in
    let j(box) = case box of { Box(t) -> let i(g) = g(same, after) in force t(i) } in
    count(n, j)
  in
  let box = Box(&f) in
  r(box)
in
let j(box) = case box of { Box(t) -> let i(g) = g(done, k) in force t(i) } in
count(start, j)
-- becomes:
-- data Box = Box(forall a. lazy ¬(¬(int, ¬a), ¬a))
-- let rec count(n, r) =
--   let f(next, s) =
--     let j(box) =
--       case box of {
--       | Box(t) ->
--         let i(g) =
--           let same(x, r_1) = r_1(x) in
--           let after(x) = next(x, s) in
--           g(same, after)
--         in
--         force t(i)
--       }
--     in
--     count(n, j)
--   in
--   let box = Box(&f) in
--   r(box)
-- in
-- let j(box) =
--   case box of {
--   | Box(t) ->
--     let i(g) =
--       let same(x, r) = r(x) in
--       let after(x) = done(x, k) in
--       g(same, after)
--     in
--     force t(i)
--   }
-- in
-- count(start, j)
-- ----
-- So does this one: `state` is passed on, but its type says nothing of the instance.
-- passes: uncurry,shrink
data Box = Box(forall a. lazy ¬(int, ¬(int, ¬a), ¬a))
let rec count(n, r) =
  let f(state, next, s) =
    let same(x, r) = r(x) in
    let after(x) = next(x, s) in
    let j(box) = case box of { Box(t) -> let i(g) = g(state, same, after) in force t(i) } in
    count(n, j)
  in
  let box = Box(&f) in
  r(box)
in
let j(box) = case box of { Box(t) -> let i(g) = g(0, done, k) in force t(i) } in
count(start, j)
-- becomes:
-- data Box = Box(forall a. lazy ¬(int, ¬(int, ¬a), ¬a))
-- let rec count(n, r) =
--   let f(state, next, s) =
--     let j(box) =
--       case box of {
--       | Box(t) ->
--         let i(g) =
--           let same(x, r_1) = r_1(x) in
--           let after(x) = next(x, s) in
--           g(state, same, after)
--         in
--         force t(i)
--       }
--     in
--     count(n, j)
--   in
--   let box = Box(&f) in
--   r(box)
-- in
-- let j(box) =
--   case box of {
--   | Box(t) ->
--     let i(g) =
--       let same(x, r) = r(x) in
--       let after(x) = done(x, k) in
--       g(0, same, after)
--     in
--     force t(i)
--   }
-- in
-- count(start, j)
