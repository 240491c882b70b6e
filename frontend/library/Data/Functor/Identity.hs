-- Defines the functor and monad `Identity`.
-- Uses Base and Control.Monad.Fix.

module Data.Functor.Identity (Identity (..)) where

import Base
import Control.Monad.Fix

newtype Identity a = Identity {runIdentity :: a}
  deriving
    ( Eq, Ord, Bounded, Enum, Ix, Num, Real, Integral, Fractional, Floating, RealFrac, RealFloat, Bits, FiniteBits
    , Semigroup, Monoid, IsString, Functor, Traversable )

instance Show a => Show (Identity a) where
  showsPrec level (Identity x) = showParen (level > 10) (showString "Identity " . showsPrec 11 x)
instance Foldable Identity where foldr f end (Identity x) = f x end
instance Applicative Identity where
  pure = Identity
  Identity f <*> Identity x = Identity (f x)
instance Monad Identity where Identity x >>= f = f x
instance MonadFix Identity where mfix f = fix (f . runIdentity)
instance Read a => Read (Identity a) where readsPrec = readsWrapped "Identity" Identity
