{-# LANGUAGE GADTs #-}
-- Lists that know whether they are empty.
-- expect: safeHead :: List a NonEmpty -> a
-- expect: size :: Num c => List a b -> c
data Empty
data NonEmpty
data List a e where
  Nil :: List a Empty
  Cons :: a -> List a e -> List a NonEmpty

safeHead (Cons x _) = x

size Nil = 0
size (Cons _ xs) = 1 + size xs

main = print (safeHead (Cons 'a' Nil), size (Cons 1 (Cons 2 Nil)), size Nil)
