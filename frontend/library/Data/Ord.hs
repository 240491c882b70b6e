-- Defines `comparing`, and `Down`, which reverses an order.
-- Uses Base, from which it also exports the class `Ord`, and Control.Monad.Fix.

module Data.Ord (module Data.Ord, Ord (..), Ordering (..)) where

import Base
import Control.Monad.Fix

comparing :: Ord b => (a -> b) -> a -> a -> Ordering
comparing key x y = compare (key x) (key y)

newtype Down a = Down {getDown :: a}
  deriving (Eq, Num, Fractional, Semigroup, Monoid, Functor, Foldable, Traversable)

-- Many programs import this module, and an instance whose context is written out is quicker to declare.
deriving instance Ix a => Ix (Down a)
deriving instance Real a => Real (Down a)
deriving instance Floating a => Floating (Down a)
deriving instance RealFrac a => RealFrac (Down a)
deriving instance RealFloat a => RealFloat (Down a)
deriving instance Bits a => Bits (Down a)
deriving instance FiniteBits a => FiniteBits (Down a)

instance Ord a => Ord (Down a) where compare (Down x) (Down y) = compare y x
instance Show a => Show (Down a) where
  showsPrec level (Down x) = showParen (level > 10) (showString "Down " . showsPrec 11 x)
instance Read a => Read (Down a) where readsPrec = readsWrapped "Down" Down
instance Bounded a => Bounded (Down a) where { minBound = Down maxBound; maxBound = Down minBound }
instance Applicative Down where { pure = Down; Down f <*> x = fmap f x }
instance Monad Down where Down x >>= f = f x
instance MonadFix Down where mfix f = fix (f . getDown)
