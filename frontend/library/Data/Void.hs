-- Defines `Void`, the type that has no values.
-- Uses Base.

module Data.Void (module Data.Void) where

import Base

data Void deriving (Eq, Ord, Show)

absurd :: Void -> a
absurd impossible = case impossible of {}

vacuous :: Functor f => f Void -> f a
vacuous = fmap absurd
