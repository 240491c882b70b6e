-- Defines the class `Contravariant` alone, so that a transformer can have an instance without loading other types.
-- Uses Base.

module Data.Functor.Contravariant.Class (Contravariant (..)) where

import Base

infixl 4 >$

class Contravariant f where
  contramap :: (a -> b) -> f b -> f a
  (>$) :: b -> f b -> f a
  x >$ consumer = contramap (const x) consumer
