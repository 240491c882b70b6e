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
