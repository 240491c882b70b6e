-- Defines `Sum`, a choice between two functors.
-- Uses Base and Data.Functor.Classes.

module Data.Functor.Sum (Sum (..)) where

import Base
import Data.Functor.Classes

data Sum f g a = InL (f a) | InR (g a) deriving (Functor, Foldable, Traversable)

toEither :: Sum f g a -> Either (f a) (g a)
toEither choice = case choice of { InL x -> Left x; InR y -> Right y }

instance (Eq1 f, Eq1 g) => Eq1 (Sum f g) where
  liftEq same x y = liftEq2 (liftEq same) (liftEq same) (toEither x) (toEither y)
instance (Ord1 f, Ord1 g) => Ord1 (Sum f g) where
  liftCompare order x y = liftCompare2 (liftCompare order) (liftCompare order) (toEither x) (toEither y)
instance (Show1 f, Show1 g) => Show1 (Sum f g) where
  liftShowsPrec one list level (InL x) = showsUnaryWith (liftShowsPrec one list) "InL" level x
  liftShowsPrec one list level (InR y) = showsUnaryWith (liftShowsPrec one list) "InR" level y
instance (Read1 f, Read1 g) => Read1 (Sum f g) where
  liftReadsPrec one list =
    readsData (readsUnaryWith (liftReadsPrec one list) "InL" InL <> readsUnaryWith (liftReadsPrec one list) "InR" InR)

instance (Eq1 f, Eq1 g, Eq a) => Eq (Sum f g a) where (==) = eq1
instance (Ord1 f, Ord1 g, Ord a) => Ord (Sum f g a) where compare = compare1
instance (Show1 f, Show1 g, Show a) => Show (Sum f g a) where showsPrec = showsPrec1
instance (Read1 f, Read1 g, Read a) => Read (Sum f g a) where readsPrec = readsPrec1
