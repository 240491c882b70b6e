-- Defines the classes `Foldable` and `Traversable`, their instances for lists and pairs, and the Prelude's folds.
--
-- Uses Core, List for the folds over lists, Monad for monoids and applicative functors, and Number for sums.
--
-- The compiler knows `Foldable` and `Traversable`, and derives their methods `foldr` and `traverse`.

infix 4 `elem`, `notElem`

-- * Folding

-- An instance defines `foldr` or `foldMap`. Most of the other methods go through `toList`.
class Foldable t where
  fold :: Monoid m => t m -> m
  foldMap, foldMap' :: Monoid m => (a -> m) -> t a -> m
  foldr, foldr' :: (a -> b -> b) -> b -> t a -> b
  foldl, foldl' :: (b -> a -> b) -> b -> t a -> b
  foldr1, foldl1 :: (a -> a -> a) -> t a -> a
  toList :: t a -> [a]
  null :: t a -> Bool
  length :: t a -> Int
  elem :: Eq a => a -> t a -> Bool
  maximum, minimum :: Ord a => t a -> a
  sum, product :: Num a => t a -> a
  fold items = foldMap id items
  foldMap f items = foldr (\x rest -> f x <> rest) mempty items
  foldMap' f items = foldl' (\total x -> total <> f x) mempty items
  foldr f end items = case foldMap (\x -> Composition (f x)) items of Composition whole -> whole end
  foldr' f end items = foldlList' (flip f) end (reverse (toList items))
  foldl f start items = foldlList f start (toList items)
  foldl' f start items = foldlList' f start (toList items)
  foldr1 f items = case toList items of
    [] -> emptyList "foldr1"
    first : others -> let go x rest = case rest of { [] -> x; y : ys -> f x (go y ys) } in go first others
  foldl1 f items = case toList items of { [] -> emptyList "foldl1"; x : xs -> foldlList f x xs }
  toList items = foldr (:) [] items
  null items = foldr (\_ _ -> False) True items
  length items = foldl' (\count _ -> count + 1) 0 items
  elem wanted items = any (wanted ==) items
  maximum items = case toList items of { [] -> emptyList "maximum"; x : xs -> foldlList' max x xs }
  minimum items = case toList items of { [] -> emptyList "minimum"; x : xs -> foldlList' min x xs }
  sum items = foldl' (+) 0 items
  product items = foldl' (*) 1 items

-- Functions under composition are the monoid with which `foldMap` gives `foldr`.
newtype Composition a = Composition (a -> a)
instance Semigroup (Composition a) where Composition f <> Composition g = Composition (f . g)
instance Monoid (Composition a) where mempty = Composition id

instance Foldable [] where
  foldr = foldrList
  toList list = list
  null list = case list of { [] -> True; _ -> False }

deriving instance Foldable ((,) a)
deriving instance Traversable ((,) a)

and, or :: Foldable t => t Bool -> Bool
and items = foldr (&&) True items
or items = foldr (||) False items

any, all :: Foldable t => (a -> Bool) -> t a -> Bool
any test items = foldr (\x rest -> test x || rest) False items
all test items = foldr (\x rest -> test x && rest) True items

notElem :: (Foldable t, Eq a) => a -> t a -> Bool
notElem unwanted items = not (elem unwanted items)

-- As nested loops, these two can be fused with what consumes them.
concat :: Foldable t => t [a] -> [a]
concat lists = [x | list <- toList lists, x <- list]

concatMap :: Foldable t => (a -> [b]) -> t a -> [b]
concatMap f items = [y | x <- toList items, y <- f x]

mapM_ :: (Foldable t, Monad m) => (a -> m b) -> t a -> m ()
mapM_ f items = foldr (\x rest -> f x >> rest) (return ()) items

sequence_ :: (Foldable t, Monad m) => t (m a) -> m ()
sequence_ actions = foldr (>>) (return ()) actions

-- * Traversing

class (Functor t, Foldable t) => Traversable t where
  traverse :: Applicative f => (a -> f b) -> t a -> f (t b)
  sequenceA :: Applicative f => t (f a) -> f (t a)
  mapM :: Monad m => (a -> m b) -> t a -> m (t b)
  sequence :: Monad m => t (m a) -> m (t a)
  traverse f items = sequenceA (fmap f items)
  sequenceA actions = traverse id actions
  mapM f items = traverse f items
  sequence actions = sequenceA actions

instance Traversable [] where
  traverse f list = foldrList (\x rest -> liftA2 (:) (f x) rest) (pure []) list
