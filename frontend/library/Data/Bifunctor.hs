-- Defines the class `Bifunctor`, and its instances for pairs and `Either`.
-- Uses Base.

module Data.Bifunctor (Bifunctor (..)) where

import Base

class Bifunctor p where
  bimap :: (a -> b) -> (c -> d) -> p a c -> p b d
  first :: (a -> b) -> p a c -> p b c
  second :: (c -> d) -> p a c -> p a d
  bimap f g both = first f (second g both)
  first f both = bimap f id both
  second g both = bimap id g both

instance Bifunctor (,) where bimap f g ~(x, y) = (f x, g y)
instance Bifunctor Either where bimap f g = either (Left . f) (Right . g)
