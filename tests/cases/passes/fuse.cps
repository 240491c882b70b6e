-- passes: fuse,simplify
data List a = Nil | Cons(a, lazy (List a))
let rec from(n, r) = case n of { 0 -> r(Nil) | _ -> let m = int.sub(n, 1) in let lazy t(s) = from(m, s) in let c = Cons(n, t) in r(c) } in
let rec sum(total, list, r) =
  let j(v) = case v of { Nil -> r(total) | Cons(x, rest) -> let more = int.add(total, x) in sum(more, rest, r) } in force list(j)
in
let lazy numbers(r) = from(10, r) in sum(0, numbers, k)
-- becomes:
-- data List a = Nil | Cons(a, lazy (List a))
--
-- let rec sum(total, n, r) =
--   case n of {
--   | 0 -> r(total)
--   | _ ->
--     let m = int.sub(n, 1) in
--     let more = int.add(total, n) in
--     sum(more, m, r)
--   }
-- in
-- sum(0, 10, k)
-- ----
-- A loop that only finds a list, and builds none, would just be unrolled.
-- passes: fuse
data List a = Nil | Cons(a, lazy (List a))
let rec last(list, r) = let j(v) = case v of { Nil -> r(Nil) | Cons(x, rest) -> last(rest, r) } in force list(j) in
let rec count(n, list, r) =
  let j(v) = case v of { Nil -> r(n) | Cons(x, rest) -> let m = int.add(n, 1) in count(m, rest, r) } in force list(j)
in
let lazy found(r) = last(input, r) in count(0, found, k)
-- stays as it is
-- ----
-- So would one that takes its own result apart.
-- passes: fuse
data List a = Nil | Cons(a, lazy (List a))
let rec count(n, list, r) =
  let j(v) = case v of { Nil -> r(n) | Cons(x, rest) -> let m = int.add(n, 1) in count(m, rest, r) } in force list(j)
in
let rec lengths(n, r) =
  let lazy earlier(s) = lengths(n, s) in
  let j(total) = let lazy t(s) = lengths(total, s) in let c = Cons(total, t) in r(c) in
  count(0, earlier, j)
in
let lazy all(r) = lengths(input, r) in count(0, all, k)
-- stays as it is
-- ----
-- The consumer may force something else before its list.
-- passes: fuse,simplify
data List a = Nil | Cons(lazy a, lazy (List a))
let rec from(n, r) = case n of { 0 -> r(Nil) | _ -> let m = int.sub(n, 1) in let lazy t(s) = from(m, s) in let c = Cons(&n, t) in r(c) } in
let rec last(other, list, r) =
  let i(x) = let j(v) = case v of { Nil -> r(x) | Cons(y, rest) -> last(y, rest, r) } in force list(j) in force other(i)
in
let lazy numbers(r) = from(10, r) in last(&0, numbers, k)
-- becomes:
-- data List a = Nil | Cons(lazy a, lazy (List a))
--
-- let rec last(other, n, r) =
--   let i(x) =
--     case n of {
--     | 0 -> r(x)
--     | _ ->
--       let m = int.sub(n, 1) in
--       last(&n, m, r)
--     }
--   in
--   force other(i)
-- in
-- last(&0, 10, k)
-- ----
-- The consumer goes on from the last turn of an inner loop.
-- passes: fuse,simplify
data List = Nil | Cons(int, lazy List)
let rec from(n, r) = case n of {
  | 0 -> r(Nil)
  | _ -> let m = int.sub(n, 1) in let lazy t(s) = from(m, s) in let c = Cons(n, t) in r(c) } in
let rec outer(total, xs, r) =
  let j(v) = case v of {
  | Nil -> r(total)
  | Cons(x, rest) ->
    let rec inner(sum, i, s) = case i of {
    | 0 -> outer(sum, rest, s)
    | _ -> let more = int.add(sum, i) in let less = int.sub(i, 1) in inner(more, less, s) } in
    inner(total, x, r) } in
  force xs(j) in
let lazy list(r) = from(4, r) in
outer(0, list, k)
-- becomes:
-- data List = Nil | Cons(int, lazy List)
-- let rec outer(total, n, r) =
--   case n of {
--   | 0 -> r(total)
--   | _ ->
--     let m = int.sub(n, 1) in
--     let rec inner(sum, i, s) =
--       case i of {
--       | 0 -> outer(sum, m, s)
--       | _ ->
--         let more = int.add(sum, i) in
--         let less = int.sub(i, 1) in
--         inner(more, less, s)
--       }
--     in
--     inner(total, n, r)
--   }
-- in
-- outer(0, 4, k)
