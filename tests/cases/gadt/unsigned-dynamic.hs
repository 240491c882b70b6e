{-# LANGUAGE GADTs #-}
data Ty a where { TI :: Ty Int; TB :: Ty Bool; TF :: Ty a -> Ty b -> Ty (a -> b); TL :: Ty a -> Ty [a] }
data Equal a b where Refl :: Equal a a
data Dyn where Dyn :: Ty a -> a -> Dyn
eqT TI TI = Just Refl
eqT TB TB = Just Refl
eqT (TL a) (TL b) = case eqT a b of { Just Refl -> Just Refl; Nothing -> Nothing }
eqT (TF a b) (TF c d) = do { Refl <- eqT a c; Refl <- eqT b d; return Refl }
eqT _ _ = Nothing
fromDyn t (Dyn u x) = case eqT t u of { Just Refl -> Just x; Nothing -> Nothing }
app (Dyn (TF a b) f) d = fmap (Dyn b . f) (fromDyn a d)
app _ _ = Nothing
def TI = 0
def TB = False
def (TF _ b) = const (def b)
def (TL _) = []
main = print (app (Dyn (TF TI TB) even) (Dyn TI 2) >>= fromDyn TB, def (TF TI TI) 3)
-- expect: eqT :: Ty a -> Ty b -> Maybe (Equal a b)
