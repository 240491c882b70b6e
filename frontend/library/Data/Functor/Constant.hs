-- Defines `Constant`, which is the transformers package's own `Const`.
-- Uses Base, and the modules of the classes that it has instances of.

module Data.Functor.Constant (Constant (..)) where

import Base
import Data.Bifoldable
import Data.Bifunctor
import Data.Bitraversable
import Data.Functor.Classes
import Data.Functor.Contravariant.Class

newtype Constant a b = Constant {getConstant :: a} deriving (Eq, Ord, Semigroup, Monoid, Functor, Traversable)

instance Foldable (Constant a) where foldr _ end _ = end
instance Monoid a => Applicative (Constant a) where
  pure _ = Constant mempty
  Constant x <*> Constant y = Constant (mappend x y)
instance Bifunctor Constant where bimap f _ (Constant x) = Constant (f x)
instance Bifoldable Constant where bifoldMap f _ (Constant x) = f x
instance Bitraversable Constant where bitraverse f _ (Constant x) = fmap Constant (f x)
instance Contravariant (Constant a) where contramap _ (Constant x) = Constant x

-- * Comparing, reading and showing

instance Eq2 Constant where liftEq2 equal _ (Constant x) (Constant y) = equal x y
instance Ord2 Constant where liftCompare2 order _ (Constant x) (Constant y) = order x y
instance Read2 Constant where liftReadsPrec2 one _ _ _ = readsData (readsUnaryWith one "Constant" Constant)
instance Show2 Constant where liftShowsPrec2 one _ _ _ level (Constant x) = showsUnaryWith one "Constant" level x

instance Eq a => Eq1 (Constant a) where liftEq = liftEq2 (==)
instance Ord a => Ord1 (Constant a) where liftCompare = liftCompare2 compare
instance Read a => Read1 (Constant a) where liftReadsPrec = liftReadsPrec2 readsPrec readList
instance Show a => Show1 (Constant a) where liftShowsPrec = liftShowsPrec2 showsPrec showList

instance Read a => Read (Constant a b) where readsPrec = readsWrapped "Constant" Constant
instance Show a => Show (Constant a b) where showsPrec level (Constant x) = showsUnaryWith showsPrec "Constant" level x
