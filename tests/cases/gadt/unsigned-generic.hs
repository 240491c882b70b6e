{-# LANGUAGE GADTs #-}
-- Equality, encoding and a default value, by the structure of a type.
-- expect: zero :: Rep a -> a
-- expect: encode :: Rep a -> a -> [Int]
data Rep a where
  RUnit :: Rep ()
  RInt :: Rep Int
  RSum :: Rep a -> Rep b -> Rep (Either a b)
  RPair :: Rep a -> Rep b -> Rep (a, b)
  RList :: Rep a -> Rep [a]

zero RUnit = ()
zero RInt = 0
zero (RSum a _) = Left (zero a)
zero (RPair a b) = (zero a, zero b)
zero (RList _) = []

encode RUnit () = []
encode RInt n = [n]
encode (RSum a _) (Left x) = 0 : encode a x
encode (RSum _ b) (Right y) = 1 : encode b y
encode (RPair a b) (x, y) = encode a x ++ encode b y
encode (RList a) xs = length xs : concatMap (encode a) xs

main = let r = RPair (RSum RInt RUnit) (RList RInt) in print (zero r, encode r (Right (), [7, 8]))
