{-# LANGUAGE GADTs #-}
-- Vectors of equal length.
-- expect: zipVec :: (a -> b -> c) -> Vec a d -> Vec b d -> Vec c d
-- expect: snoc :: Vec a b -> a -> Vec a (S b)
-- expect: rev :: Vec a b -> Vec a b
-- expect: toList :: Vec a b -> [a]
data Z
data S n
data Vec a n where
  Nil :: Vec a Z
  Cons :: a -> Vec a n -> Vec a (S n)

zipVec f Nil Nil = Nil
zipVec f (Cons x xs) (Cons y ys) = Cons (f x y) (zipVec f xs ys)

snoc Nil y = Cons y Nil
snoc (Cons x xs) y = Cons x (snoc xs y)

rev Nil = Nil
rev (Cons x xs) = snoc (rev xs) x

toList Nil = []
toList (Cons x xs) = x : toList xs

main = let v = Cons 1 (Cons 2 Nil) in print (toList (zipVec (+) v (rev v)))
