{-# LANGUAGE GADTs #-}
data Equal a b where Refl :: Equal a a
data Ty a where { TI :: Ty Int; TB :: Ty Bool }
cast Refl x = x
sym Refl = Refl
trans Refl Refl = Refl
cong Refl = Refl
test TI TI = Just Refl
test TB TB = Just Refl
test _ _ = Nothing
conv :: Ty a -> Ty b -> a -> Maybe b
conv s t x = fmap (\p -> cast p x) (test s t)
back :: Equal a b -> b -> a
back p = cast (sym p)
both :: Equal a b -> Equal b c -> a -> c
both p q = cast (trans p q)
main = print (conv TI TI 1, conv TI TB 1, back Refl 'a', both Refl Refl ())
