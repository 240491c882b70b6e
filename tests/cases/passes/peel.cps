-- passes: peel,dead-code
let rec sum(n, r) = case n of { 0 -> r(0) | _ -> let m = int.sub(n, 1) in let j(s) = let t = int.add(s, n) in r(t) in sum(m, j) } in
sum(count, k)
-- becomes:
-- let rec sum(n, r) =
--   let m = int.sub(n, 1) in
--   let j(s) = let t = int.add(s, n) in r(t) in
--   case m of { 0 -> j(0) | _ -> sum(m, j) }
-- in
-- case count of { 0 -> k(0) | _ -> sum(count, k) }
-- ----
-- One that escapes keeps its test, which a tail call then does not repeat.
-- passes: peel,dead-code
let rec down(n, r) = case n of { 0 -> r(0) | _ -> let m = int.sub(n, 1) in down(m, r) } in k(down)
-- stays as it is
