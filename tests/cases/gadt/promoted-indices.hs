-- Two places in one index stay apart, even if the result first seems to have the same index.
{-# LANGUAGE GHC2024 #-}
data Stack items where
  Empty :: Stack '[]
  Push :: t -> Stack rest -> Stack (t ': rest)
swap (Push x (Push y rest)) = Push y (Push x rest)
-- expect: swap :: Stack (a ': (b ': c)) -> Stack (b ': (a ': c))
-- ----
-- An empty `case` says that no constructor fits, which ties the two indices.
{-# LANGUAGE GHC2024 #-}
data Nat = Z | S Nat
data Vec n a where { Nil :: Vec Z a; Cons :: a -> Vec n a -> Vec (S n) a }
data Fin n where { First :: Fin (S n); Next :: Fin n -> Fin (S n) }
at (Cons x _) First = x
at (Cons _ rest) (Next i) = at rest i
at Nil i = case i of {}
-- expect: at :: Vec a b -> Fin a -> b
-- ----
{-# LANGUAGE GADTs #-}
data Tag a where { Number :: Tag Int }
never :: Tag a -> b
never tag = case tag of {} -- WARNING does not cover every case
