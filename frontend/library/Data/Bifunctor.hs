-- Defines the class `Bifunctor`, and its instances for tuples, `Either` and `Const`.
-- Uses Base and Data.Functor.Const.

module Data.Bifunctor (Bifunctor (..)) where

import Base
import Data.Functor.Const

class Bifunctor p where
  bimap :: (a -> b) -> (c -> d) -> p a c -> p b d
  first :: (a -> b) -> p a c -> p b c
  second :: (c -> d) -> p a c -> p a d
  bimap f g both = first f (second g both)
  first f both = bimap f id both
  second g both = bimap id g both

instance Bifunctor (,) where bimap f g ~(x, y) = (f x, g y)
instance Bifunctor Either where bimap f g = either (Left . f) (Right . g)
instance Bifunctor Const where bimap f _ (Const x) = Const (f x)
instance Bifunctor ((,,) z) where bimap f g ~(z, a, b) = (z, f a, g b)
instance Bifunctor ((,,,) y z) where bimap f g ~(y, z, a, b) = (y, z, f a, g b)
instance Bifunctor ((,,,,) x y z) where bimap f g ~(x, y, z, a, b) = (x, y, z, f a, g b)
instance Bifunctor ((,,,,,) w x y z) where bimap f g ~(w, x, y, z, a, b) = (w, x, y, z, f a, g b)
instance Bifunctor ((,,,,,,) v w x y z) where bimap f g ~(v, w, x, y, z, a, b) = (v, w, x, y, z, f a, g b)
