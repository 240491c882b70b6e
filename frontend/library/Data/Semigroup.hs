-- Defines the semigroups `Min`, `Max`, `First` and `Last`. The last two differ from those of Data.Monoid.
-- Uses Base and Data.Monoid, from which it also exports the class and the other newtypes.

module Data.Semigroup
  (module Data.Semigroup, Semigroup (..), Sum (..), Product (..), All (..), Any (..), Dual (..), Endo (..)) where

import Base
import Data.Monoid hiding (First (..), Last (..))

newtype Min a = Min {getMin :: a} deriving (Eq, Ord, Show, Read, Bounded, Functor)
instance Ord a => Semigroup (Min a) where (<>) = min
instance (Ord a, Bounded a) => Monoid (Min a) where mempty = maxBound

newtype Max a = Max {getMax :: a} deriving (Eq, Ord, Show, Read, Bounded, Functor)
instance Ord a => Semigroup (Max a) where (<>) = max
instance (Ord a, Bounded a) => Monoid (Max a) where mempty = minBound

newtype First a = First {getFirst :: a} deriving (Eq, Ord, Show, Read, Functor)
instance Semigroup (First a) where a <> _ = a

newtype Last a = Last {getLast :: a} deriving (Eq, Ord, Show, Read, Functor)
instance Semigroup (Last a) where _ <> b = b
