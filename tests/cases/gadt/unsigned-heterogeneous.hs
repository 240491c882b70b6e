{-# LANGUAGE GADTs #-}
-- A list whose type lists its elements' types.
-- expect: shown :: HList a -> [String]
-- expect: nested :: HList a -> a
data HList ts where
  HNil :: HList ()
  HCons :: Show t => t -> HList ts -> HList (t, ts)

shown HNil = []
shown (HCons x xs) = show x : shown xs

nested HNil = ()
nested (HCons x xs) = (x, nested xs)

main = let xs = HCons 'a' (HCons True HNil) in print (shown xs, nested xs)
