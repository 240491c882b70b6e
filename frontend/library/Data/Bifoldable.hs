-- Defines the class `Bifoldable` and its instances. Most of its functions are those of Data.Foldable, applied to a
-- list of all the elements.
-- Uses Base, Data.Foldable, and the modules of the types that have an instance.

module Data.Bifoldable (module Data.Bifoldable) where

import Base
import Data.Foldable
import Data.Functor.Const
import Data.Semigroup (Arg (..), Endo (..))

-- An instance defines `bifoldr` or `bifoldMap`.
class Bifoldable p where
  bifold :: Monoid m => p m m -> m
  bifoldMap :: Monoid m => (a -> m) -> (b -> m) -> p a b -> m
  bifoldr :: (a -> c -> c) -> (b -> c -> c) -> c -> p a b -> c
  bifoldl :: (c -> a -> c) -> (c -> b -> c) -> c -> p a b -> c
  bifold both = bifoldMap id id both
  bifoldMap f g both = bifoldr ((<>) . f) ((<>) . g) mempty both
  bifoldr f g end both = appEndo (bifoldMap (Endo . f) (Endo . g) both) end
  bifoldl f g start both = foldl (\total -> either (f total) (g total)) start (_tagged both)

instance Bifoldable Either where bifoldMap = either
instance Bifoldable Const where bifoldMap f _ (Const x) = f x
instance Bifoldable Arg where bifoldMap f g (Arg a b) = f a <> g b
instance Bifoldable (,) where bifoldMap f g ~(a, b) = f a <> g b
instance Bifoldable ((,,) z) where bifoldMap f g ~(_, a, b) = f a <> g b
instance Bifoldable ((,,,) y z) where bifoldMap f g ~(_, _, a, b) = f a <> g b
instance Bifoldable ((,,,,) x y z) where bifoldMap f g ~(_, _, _, a, b) = f a <> g b
instance Bifoldable ((,,,,,) w x y z) where bifoldMap f g ~(_, _, _, _, a, b) = f a <> g b
instance Bifoldable ((,,,,,,) v w x y z) where bifoldMap f g ~(_, _, _, _, _, a, b) = f a <> g b

-- * Lists of the elements

_mapped :: Bifoldable p => (a -> c) -> (b -> c) -> p a b -> [c]
_mapped f g both = bifoldr ((:) . f) ((:) . g) [] both

_tagged :: Bifoldable p => p a b -> [Either a b]
_tagged = _mapped Left Right

biList :: Bifoldable p => p a a -> [a]
biList = _mapped id id

-- Gives the elements to a function that needs at least one.
_nonEmpty :: Bifoldable p => String -> p a a -> [a]
_nonEmpty function both = case biList both of { [] -> error (function ++ ": empty structure"); list -> list }

-- * Folds

bifoldr' :: Bifoldable p => (a -> c -> c) -> (b -> c -> c) -> c -> p a b -> c
bifoldr' f g end both = foldr' (either f g) end (_tagged both)

bifoldl' :: Bifoldable p => (c -> a -> c) -> (c -> b -> c) -> c -> p a b -> c
bifoldl' f g start both = foldl' (\total -> either (f total) (g total)) start (_tagged both)

bifoldr1, bifoldl1 :: Bifoldable p => (a -> a -> a) -> p a a -> a
bifoldr1 f both = foldr1 f (_nonEmpty "bifoldr1" both)
bifoldl1 f both = foldl1 f (_nonEmpty "bifoldl1" both)

bifoldrM :: (Bifoldable p, Monad m) => (a -> c -> m c) -> (b -> c -> m c) -> c -> p a b -> m c
bifoldrM f g end both = foldrM (either f g) end (_tagged both)

bifoldlM :: (Bifoldable p, Monad m) => (c -> a -> m c) -> (c -> b -> m c) -> c -> p a b -> m c
bifoldlM f g start both = foldlM (\total -> either (f total) (g total)) start (_tagged both)

-- * Effects

bitraverse_, bimapM_ :: (Bifoldable p, Applicative f) => (a -> f c) -> (b -> f d) -> p a b -> f ()
bitraverse_ f g both = bifoldr ((*>) . f) ((*>) . g) (pure ()) both
bimapM_ = bitraverse_

bifor_, biforM_ :: (Bifoldable p, Applicative f) => p a b -> (a -> f c) -> (b -> f d) -> f ()
bifor_ both f g = bitraverse_ f g both
biforM_ = bifor_

bisequence_, bisequenceA_ :: (Bifoldable p, Applicative f) => p (f a) (f b) -> f ()
bisequence_ = bitraverse_ id id
bisequenceA_ = bisequence_

biasum, bimsum :: (Bifoldable p, Alternative f) => p (f a) (f a) -> f a
biasum = asum . biList
bimsum = biasum

-- * Summaries and searches

binull :: Bifoldable p => p a b -> Bool
binull = null . _tagged

bilength :: Bifoldable p => p a b -> Int
bilength = length . _tagged

bielem, binotElem :: (Bifoldable p, Eq a) => a -> p a a -> Bool
bielem wanted = elem wanted . biList
binotElem unwanted = not . bielem unwanted

bimaximum, biminimum :: (Bifoldable p, Ord a) => p a a -> a
bimaximum = maximum . _nonEmpty "bimaximum"
biminimum = minimum . _nonEmpty "biminimum"

bimaximumBy, biminimumBy :: Bifoldable p => (a -> a -> Ordering) -> p a a -> a
bimaximumBy order = maximumBy order . _nonEmpty "bimaximumBy"
biminimumBy order = minimumBy order . _nonEmpty "biminimumBy"

bisum, biproduct :: (Bifoldable p, Num a) => p a a -> a
bisum = sum . biList
biproduct = product . biList

biconcat :: Bifoldable p => p [a] [a] -> [a]
biconcat = bifold

biconcatMap :: Bifoldable p => (a -> [c]) -> (b -> [c]) -> p a b -> [c]
biconcatMap = bifoldMap

biand, bior :: Bifoldable p => p Bool Bool -> Bool
biand = and . biList
bior = or . biList

biany, biall :: Bifoldable p => (a -> Bool) -> (b -> Bool) -> p a b -> Bool
biany f g = or . _mapped f g
biall f g = and . _mapped f g

bifind :: Bifoldable p => (a -> Bool) -> p a a -> Maybe a
bifind wanted = find wanted . biList
