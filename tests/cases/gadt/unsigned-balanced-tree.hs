{-# LANGUAGE GADTs #-}
-- A tree whose type keeps it balanced.
-- expect: mirror :: Tree a b -> Tree a b
-- expect: fold :: (a -> b -> b) -> b -> Tree c a -> b
data Z
data S n
data Tree n a where
  Leaf :: a -> Tree Z a
  Two :: Tree n a -> Tree n a -> Tree (S n) a
  Three :: Tree n a -> Tree n a -> Tree n a -> Tree (S n) a

mirror (Leaf x) = Leaf x
mirror (Two a b) = Two (mirror b) (mirror a)
mirror (Three a b c) = Three (mirror c) (mirror b) (mirror a)

fold f z (Leaf x) = f x z
fold f z (Two a b) = fold f (fold f z b) a
fold f z (Three a b c) = fold f (fold f (fold f z c) b) a

main = print (fold (:) [] (mirror (Two (Two (Leaf 1) (Leaf 2)) (Three (Leaf 3) (Leaf 4) (Leaf 5)))))
