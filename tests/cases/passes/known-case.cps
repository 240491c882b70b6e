-- passes: known-case
data List a = Nil | Cons(a, List a)
let p = Cons(1, Nil) in
case p of { Nil -> k(0) | Cons(x, rest) -> case l of { Nil -> case l of { Nil -> k(x) | _ -> k(2) } | _ -> k(3) } }
-- becomes:
-- data List a = Nil | Cons(a, List a)
--
-- case l of {
-- | Nil -> k(1)
-- | _ -> k(3)
-- }
