-- Defines the functor and monad `Identity`.
-- Uses Base.

module Data.Functor.Identity (Identity (..)) where

import Base

newtype Identity a = Identity {runIdentity :: a}
  deriving (Eq, Ord, Bounded, Enum, Ix, Num, Real, Integral, Fractional, Floating, Semigroup, Monoid, Functor, Traversable)

instance Show a => Show (Identity a) where
  showsPrec level (Identity x) = showParen (level > 10) (showString "Identity " . showsPrec 11 x)
instance Foldable Identity where foldr f end (Identity x) = f x end
instance Applicative Identity where
  pure = Identity
  Identity f <*> Identity x = Identity (f x)
instance Monad Identity where Identity x >>= f = f x
instance IsString a => IsString (Identity a) where fromString = Identity . fromString
instance Read a => Read (Identity a) where readsPrec = readsWrapped "Identity" Identity
