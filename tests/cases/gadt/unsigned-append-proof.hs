{-# LANGUAGE GADTs #-}
-- Appending vectors, with a proof of the sum of their lengths.
-- expect: append :: Plus a b c -> Vec d a -> Vec d b -> Vec d c
-- expect: toList :: Vec a b -> [a]
data Z
data S n
data Plus m n s where
  Base :: Plus Z n n
  Step :: Plus m n s -> Plus (S m) n (S s)
data Vec a n where
  Nil :: Vec a Z
  Cons :: a -> Vec a n -> Vec a (S n)

append Base Nil ys = ys
append (Step p) (Cons x xs) ys = Cons x (append p xs ys)

toList Nil = []
toList (Cons x xs) = x : toList xs

main = print (toList (append (Step Base) (Cons 1 Nil) (Cons 2 Nil)))
