{-# LANGUAGE GADTs #-}
data Z; data S n
data Nat n where { Z :: Nat Z; S :: Nat n -> Nat (S n) }
data Leq a b where { LZ :: Leq Z b; LS :: Leq a b -> Leq (S a) (S b) }
data Vec n a where { Nil :: Vec Z a; Cons :: a -> Vec n a -> Vec (S n) a }
refl Z = LZ
refl (S n) = LS (refl n)
trans LZ _ = LZ
trans (LS a) (LS b) = LS (trans a b)
vtake LZ _ = Nil
vtake (LS p) (Cons x xs) = Cons x (vtake p xs)
rep Z _ = Nil
rep (S n) x = Cons x (rep n x)
vlen Nil = Z
vlen (Cons _ r) = S (vlen r)
cmp Z _ = Just LZ
cmp (S _) Z = Nothing
cmp (S a) (S b) = fmap LS (cmp a b)
fromL Z [] = Just Nil
fromL (S n) (x : xs) = Cons x <$> fromL n xs
fromL _ _ = Nothing
toL Nil = []
toL (Cons x xs) = x : toL xs
main = print (toL (vtake (trans (LS LZ) (refl (S (S Z)))) (rep (S (S Z)) 'x')), fmap toL (fromL (vlen (Cons 1 Nil)) "a"), maybe 0 (const 1) (cmp Z Z))
