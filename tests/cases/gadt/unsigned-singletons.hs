{-# LANGUAGE GADTs #-}
-- A vector made from its length, and an index that cannot be out of range.
-- expect: counting :: Enum b => Nat a -> b -> Vec b a
-- expect: at :: Fin a -> Vec b a -> b
data Z
data S n
data Nat n where
  Zero :: Nat Z
  Succ :: Nat n -> Nat (S n)
data Fin n where
  First :: Fin (S n)
  Next :: Fin n -> Fin (S n)
data Vec a n where
  Nil :: Vec a Z
  Cons :: a -> Vec a n -> Vec a (S n)

counting Zero _ = Nil
counting (Succ n) x = Cons x (counting n (succ x))

at First (Cons x _) = x
at (Next i) (Cons _ xs) = at i xs

main = print (at (Next First) (counting (Succ (Succ Zero)) 'a'))
