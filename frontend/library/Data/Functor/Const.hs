-- Defines the functor `Const`, which ignores its last parameter.
-- Uses Base.

module Data.Functor.Const (Const (..)) where

import Base

newtype Const a b = Const {getConst :: a}
  deriving
    ( Eq, Ord, Bounded, Enum, Ix, Num, Real, Integral, Fractional, Floating, RealFrac, RealFloat, Bits, FiniteBits
    , Semigroup, Monoid, IsString, Functor, Traversable )

instance Show a => Show (Const a b) where
  showsPrec level (Const x) = showParen (level > 10) (showString "Const " . showsPrec 11 x)
instance Foldable (Const a) where foldr _ end _ = end
instance Monoid m => Applicative (Const m) where
  pure _ = Const mempty
  Const x <*> Const y = Const (x <> y)
instance Read a => Read (Const a b) where readsPrec = readsWrapped "Const" Const
