module Data.Ord (module Data.Ord, Ord (..), Ordering (..)) where

import Base

comparing :: Ord b => (a -> b) -> a -> a -> Ordering
comparing key x y = compare (key x) (key y)

newtype Down a = Down {getDown :: a} deriving (Eq, Num, Semigroup, Monoid, Functor)

instance Ord a => Ord (Down a) where compare (Down x) (Down y) = compare y x
instance Show a => Show (Down a) where
  showsPrec level (Down x) = showParen (level > 10) (showString "Down " . showsPrec 11 x)
