{-# LANGUAGE GADTs #-}
-- Proofs that two types are equal.
-- expect: same :: Ty a -> Ty b -> Maybe (Equal a b)
data Equal a b where
  Refl :: Equal a a
data Ty a where
  TInt :: Ty Int
  TPair :: Ty a -> Ty b -> Ty (a, b)

same TInt TInt = Just Refl
same (TPair a b) (TPair c d) = case (same a c, same b d) of
  (Just Refl, Just Refl) -> Just Refl
  _ -> Nothing
same _ _ = Nothing

main = print [maybe False (const True) (same TInt TInt), maybe False (const True) (same TInt (TPair TInt TInt))]
