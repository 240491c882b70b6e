-- Defines `NonEmpty`, which the class `Semigroup` mentions. Its functions are in Data.List.NonEmpty.
--
-- Uses Core, Foldable, Monad, Read and Show for the classes, and List.
--
-- The compiler knows nothing here by name.

infixr 5 :|

data NonEmpty a = a :| [a] deriving (Eq, Ord, Show, Read)

instance Semigroup (NonEmpty a) where (x :| xs) <> back = x :| xs ++ toList back
instance Functor NonEmpty where fmap f ~(x :| xs) = f x :| map f xs
instance Applicative NonEmpty where
  pure x = x :| []
  functions <*> arguments = functions >>= \f -> fmap f arguments
instance Monad NonEmpty where
  ~(x :| xs) >>= f = let y :| ys = f x in y :| ys ++ concatMap (toList . f) xs
instance Foldable NonEmpty where
  foldr f end ~(x :| xs) = f x (foldrList f end xs)
  toList ~(x :| xs) = x : xs
instance Traversable NonEmpty where traverse f ~(x :| xs) = liftA2 (:|) (f x) (traverse f xs)
