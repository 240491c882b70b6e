-- Defines `Backwards`, which runs the effects of an applicative functor from right to left.
-- Uses Base, and the modules of the classes that it has instances of.

module Control.Applicative.Backwards (Backwards (..)) where

import Base
import Data.Functor.Classes
import Data.Functor.Contravariant.Class

newtype Backwards f a = Backwards {forwards :: f a} deriving (Functor, Foldable, Traversable)

instance Contravariant f => Contravariant (Backwards f) where contramap f (Backwards x) = Backwards (contramap f x)
instance Applicative f => Applicative (Backwards f) where
  pure x = Backwards (pure x)
  Backwards function <*> Backwards argument = Backwards (liftA2 (\x f -> f x) argument function)
instance Alternative f => Alternative (Backwards f) where
  empty = Backwards empty
  Backwards first <|> Backwards second = Backwards (first <|> second)

-- * Comparing, reading and showing

instance Eq1 f => Eq1 (Backwards f) where liftEq equal (Backwards x) (Backwards y) = liftEq equal x y
instance Ord1 f => Ord1 (Backwards f) where liftCompare order (Backwards x) (Backwards y) = liftCompare order x y
instance Read1 f => Read1 (Backwards f) where
  liftReadsPrec one list = readsData (readsUnaryWith (liftReadsPrec one list) "Backwards" Backwards)
instance Show1 f => Show1 (Backwards f) where
  liftShowsPrec one list level (Backwards x) = showsUnaryWith (liftShowsPrec one list) "Backwards" level x

instance (Eq1 f, Eq a) => Eq (Backwards f a) where (==) = eq1
instance (Ord1 f, Ord a) => Ord (Backwards f a) where compare = compare1
instance (Read1 f, Read a) => Read (Backwards f a) where readsPrec = readsPrec1
instance (Show1 f, Show a) => Show (Backwards f a) where showsPrec = showsPrec1
