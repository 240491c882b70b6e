{-# LANGUAGE GADTs #-}
data Z; data S n
data Vec n a where { Nil :: Vec Z a; Cons :: a -> Vec n a -> Vec (S n) a }
vlast (Cons x Nil) = x
vlast (Cons _ r@(Cons _ _)) = vlast r
vinit (Cons _ Nil) = Nil
vinit (Cons x r@(Cons _ _)) = Cons x (vinit r)
ins x Nil = Cons x Nil
ins x (Cons y ys) | x <= y = Cons x (Cons y ys)
                  | otherwise = Cons y (ins x ys)
isort Nil = Nil
isort (Cons x xs) = ins x (isort xs)
vunzip Nil = (Nil, Nil)
vunzip (Cons (a, b) r) = let (as, bs) = vunzip r in (Cons a as, Cons b bs)
dot Nil Nil = 0
dot (Cons a as) (Cons b bs) = a * b + dot as bs
toL Nil = []
toL (Cons x xs) = x : toL xs
v = Cons 3 (Cons 1 (Cons 2 Nil))
main = print (vlast v, toL (vinit (isort v)), dot v v, toL (snd (vunzip (Cons (1,'a') Nil))))
