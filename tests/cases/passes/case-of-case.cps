-- passes: case-of-case
data Maybe a = Nothing | Just(a)
let j(m) = case m of { Nothing -> k(0) | Just(x) -> let y = int.add(x, 1) in k(y) } in
case n of { 0 -> j(Nothing) | 1 -> let m = Just(5) in j(m) | _ -> j(other) }
-- becomes:
-- data Maybe a = Nothing | Just(a)
--
-- let arm(x) =
--   let y = int.add(x, 1) in
--   k(y)
-- in
-- let j(m) =
--   case m of {
--   | Nothing -> k(0)
--   | Just(x) -> arm(x)
--   }
-- in
-- case n of {
-- | 0 -> k(0)
-- | 1 -> arm(5)
-- | _ -> j(other)
-- }
