-- Defines `Reverse`, which folds and traverses a container from right to left.
-- Uses Base, Control.Applicative.Backwards, Data.Monoid, and the modules of the classes that it has instances of.

module Data.Functor.Reverse (Reverse (..)) where

import Base
import Control.Applicative.Backwards
import Data.Functor.Classes
import Data.Functor.Contravariant.Class
import Data.Monoid (Dual (..))

newtype Reverse f a = Reverse {getReverse :: f a} deriving Functor

instance Contravariant f => Contravariant (Reverse f) where contramap f (Reverse x) = Reverse (contramap f x)
instance Foldable f => Foldable (Reverse f) where
  foldMap f (Reverse items) = getDual (foldMap (\x -> Dual (f x)) items)
  foldr f end (Reverse items) = foldl (flip f) end items
  foldl f start (Reverse items) = foldr (flip f) start items
  foldr1 f (Reverse items) = foldl1 (flip f) items
  foldl1 f (Reverse items) = foldr1 (flip f) items
  null (Reverse items) = null items
  length (Reverse items) = length items
instance Traversable f => Traversable (Reverse f) where
  traverse f (Reverse items) = fmap Reverse (forwards (traverse (\x -> Backwards (f x)) items))
instance Applicative f => Applicative (Reverse f) where
  pure x = Reverse (pure x)
  Reverse function <*> Reverse argument = Reverse (function <*> argument)
instance Monad m => Monad (Reverse m) where m >>= f = Reverse (getReverse m >>= \x -> getReverse (f x))
instance MonadFail m => MonadFail (Reverse m) where fail message = Reverse (fail message)
instance Alternative f => Alternative (Reverse f) where
  empty = Reverse empty
  Reverse first <|> Reverse second = Reverse (first <|> second)
instance MonadPlus m => MonadPlus (Reverse m) where
  mzero = Reverse mzero
  mplus (Reverse first) (Reverse second) = Reverse (mplus first second)

-- * Comparing, reading and showing

instance Eq1 f => Eq1 (Reverse f) where liftEq equal (Reverse x) (Reverse y) = liftEq equal x y
instance Ord1 f => Ord1 (Reverse f) where liftCompare order (Reverse x) (Reverse y) = liftCompare order x y
instance Read1 f => Read1 (Reverse f) where
  liftReadsPrec one list = readsData (readsUnaryWith (liftReadsPrec one list) "Reverse" Reverse)
instance Show1 f => Show1 (Reverse f) where
  liftShowsPrec one list level (Reverse x) = showsUnaryWith (liftShowsPrec one list) "Reverse" level x

instance (Eq1 f, Eq a) => Eq (Reverse f a) where (==) = eq1
instance (Ord1 f, Ord a) => Ord (Reverse f a) where compare = compare1
instance (Read1 f, Read a) => Read (Reverse f a) where readsPrec = readsPrec1
instance (Show1 f, Show a) => Show (Reverse f a) where showsPrec = showsPrec1
