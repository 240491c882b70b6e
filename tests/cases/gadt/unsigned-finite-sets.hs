{-# LANGUAGE GADTs #-}
data Z; data S n
data Fin n where { FZ :: Fin (S n); FS :: Fin n -> Fin (S n) }
data Vec n a where { Nil :: Vec Z a; Cons :: a -> Vec n a -> Vec (S n) a }
index FZ (Cons x _) = x
index (FS i) (Cons _ xs) = index i xs
update FZ y (Cons _ xs) = Cons y xs
update (FS i) y (Cons x xs) = Cons x (update i y xs)
toInt FZ = 0
toInt (FS i) = 1 + toInt i
weaken FZ = FZ
weaken (FS i) = FS (weaken i)
snoc Nil y = Cons y Nil
snoc (Cons x xs) y = Cons x (snoc xs y)
rev Nil = Nil
rev (Cons x xs) = snoc (rev xs) x
vfoldr f z Nil = z
vfoldr f z (Cons x xs) = f x (vfoldr f z xs)
v = Cons 'a' (Cons 'b' (Cons 'c' Nil))
main = print (index (FS FZ) v, vfoldr (:) [] (rev (update FZ 'z' v)), toInt (weaken (FS FZ)))
