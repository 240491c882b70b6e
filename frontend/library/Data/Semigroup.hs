-- Defines the semigroups `Min`, `Max`, `First` and `Last`, of which the last two differ from those of Data.Monoid, and
-- helpers for writing instances.
-- Uses Base and Data.Monoid, from which it also exports the class and the other newtypes, Control.Monad.Fix and
-- Data.Bifunctor.

module Data.Semigroup
  ( module Data.Semigroup, Semigroup (..), stimesMonoid, Sum (..), Product (..), All (..), Any (..), Dual (..)
  , Endo (..)
  ) where

import Base
import Control.Monad.Fix
import Data.Bifunctor
import Data.Monoid hiding (First (..), Last (..))

-- * Functions

stimesIdempotent :: Integral n => n -> a -> a
stimesIdempotent count x =
  if count <= 0 then errorWithoutStackTrace "stimesIdempotent: positive multiplier expected" else x

stimesIdempotentMonoid, mtimesDefault :: (Integral n, Monoid a) => n -> a -> a
stimesIdempotentMonoid count x = case compare count 0 of
  LT -> errorWithoutStackTrace "stimesIdempotentMonoid: negative multiplier"
  EQ -> mempty
  GT -> x
mtimesDefault count x = if count == 0 then mempty else unwrapMonoid (stimes count (WrapMonoid x))

cycle1 :: Semigroup a => a -> a
cycle1 x = fix (x <>)

diff :: Semigroup a => a -> Endo a
diff front = Endo (front <>)

-- * Least and greatest

newtype Min a = Min {getMin :: a} deriving (Eq, Ord, Show, Read, Bounded, Enum, Num, Functor, Foldable, Traversable)
instance Ord a => Semigroup (Min a) where { (<>) = min; stimes = stimesIdempotent }
instance (Ord a, Bounded a) => Monoid (Min a) where mempty = maxBound
instance Applicative Min where { pure = Min; Min f <*> x = fmap f x }
instance Monad Min where Min x >>= f = f x
instance MonadFix Min where mfix f = fix (f . getMin)

newtype Max a = Max {getMax :: a} deriving (Eq, Ord, Show, Read, Bounded, Enum, Num, Functor, Foldable, Traversable)
instance Ord a => Semigroup (Max a) where { (<>) = max; stimes = stimesIdempotent }
instance (Ord a, Bounded a) => Monoid (Max a) where mempty = minBound
instance Applicative Max where { pure = Max; Max f <*> x = fmap f x }
instance Monad Max where Max x >>= f = f x
instance MonadFix Max where mfix f = fix (f . getMax)

-- A value that is compared by a key alone. In a tie, `min` and `max` both give their first argument.
data Arg a b = Arg a b deriving (Show, Read, Functor, Foldable, Traversable)
instance Eq a => Eq (Arg a b) where Arg a _ == Arg b _ = a == b
instance Ord a => Ord (Arg a b) where
  compare (Arg a _) (Arg b _) = compare a b
  max x y = if x >= y then x else y
instance Bifunctor Arg where bimap f g (Arg key x) = Arg (f key) (g x)

type ArgMin a b = Min (Arg a b)
type ArgMax a b = Max (Arg a b)

-- * First and last

newtype First a = First {getFirst :: a} deriving (Eq, Ord, Show, Read, Bounded, Enum, Functor, Foldable, Traversable)
instance Semigroup (First a) where { a <> _ = a; stimes = stimesIdempotent }
instance Applicative First where { pure = First; First f <*> x = fmap f x }
instance Monad First where First x >>= f = f x
instance MonadFix First where mfix f = fix (f . getFirst)

newtype Last a = Last {getLast :: a} deriving (Eq, Ord, Show, Read, Bounded, Enum, Functor, Foldable, Traversable)
instance Semigroup (Last a) where { _ <> b = b; stimes = stimesIdempotent }
instance Applicative Last where { pure = Last; Last f <*> x = fmap f x }
instance Monad Last where Last x >>= f = f x
instance MonadFix Last where mfix f = fix (f . getLast)

-- * Between semigroups and monoids

newtype WrappedMonoid m = WrapMonoid {unwrapMonoid :: m} deriving (Eq, Ord, Show, Read, Bounded, Enum)
instance Monoid m => Semigroup (WrappedMonoid m) where WrapMonoid a <> WrapMonoid b = WrapMonoid (mappend a b)
instance Monoid m => Monoid (WrappedMonoid m) where mempty = WrapMonoid mempty

newtype Option a = Option {getOption :: Maybe a}
  deriving
    ( Eq, Ord, Show, Read, Semigroup, Monoid, Functor, Applicative, Monad, MonadFix, Alternative, MonadPlus, Foldable
    , Traversable )

option :: b -> (a -> b) -> Option a -> b
option absent present (Option m) = maybe absent present m
