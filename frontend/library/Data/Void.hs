-- Defines `Void`, the type that has no values.
-- Uses Base.

module Data.Void (module Data.Void) where

import Base

data Void deriving (Eq, Ord, Show)

instance Read Void where readsPrec _ _ = []
instance Semigroup Void where { x <> _ = x; stimes _ x = x }
instance Exception Void
instance Ix Void where
  range _ = []
  index _ = absurd
  inRange _ = absurd
  rangeSize _ = 0

absurd :: Void -> a
absurd impossible = case impossible of {}

vacuous :: Functor f => f Void -> f a
vacuous = fmap absurd
