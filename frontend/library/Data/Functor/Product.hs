-- Defines `Product`, a pair of functors.
-- Uses Base, and the modules of the classes that it has an instance of.

module Data.Functor.Product (Product (..)) where

import Base
import Control.Monad.Fix
import Control.Monad.Zip
import Data.Functor.Classes

data Product f g a = Pair (f a) (g a) deriving (Functor, Foldable, Traversable)

leftHalf :: Product f g a -> f a
leftHalf (Pair x _) = x

rightHalf :: Product f g a -> g a
rightHalf (Pair _ y) = y

instance (Applicative f, Applicative g) => Applicative (Product f g) where
  pure x = Pair (pure x) (pure x)
  Pair f g <*> Pair x y = Pair (f <*> x) (g <*> y)
instance (Alternative f, Alternative g) => Alternative (Product f g) where
  empty = Pair empty empty
  Pair a b <|> Pair x y = Pair (a <|> x) (b <|> y)
instance (Monad f, Monad g) => Monad (Product f g) where
  Pair x y >>= next = Pair (x >>= leftHalf . next) (y >>= rightHalf . next)
instance (MonadPlus f, MonadPlus g) => MonadPlus (Product f g) where
  mzero = Pair mzero mzero
  mplus (Pair a b) (Pair x y) = Pair (mplus a x) (mplus b y)
instance (MonadFix f, MonadFix g) => MonadFix (Product f g) where
  mfix f = Pair (mfix (leftHalf . f)) (mfix (rightHalf . f))
instance (MonadZip f, MonadZip g) => MonadZip (Product f g) where
  mzipWith f (Pair a b) (Pair x y) = Pair (mzipWith f a x) (mzipWith f b y)

instance (Eq1 f, Eq1 g) => Eq1 (Product f g) where
  liftEq same (Pair a b) (Pair x y) = liftEq same a x && liftEq same b y
instance (Ord1 f, Ord1 g) => Ord1 (Product f g) where
  liftCompare order (Pair a b) (Pair x y) = liftCompare order a x <> liftCompare order b y
instance (Show1 f, Show1 g) => Show1 (Product f g) where
  liftShowsPrec one list level (Pair x y) =
    showsBinaryWith (liftShowsPrec one list) (liftShowsPrec one list) "Pair" level x y
instance (Read1 f, Read1 g) => Read1 (Product f g) where
  liftReadsPrec one list = readsData (readsBinaryWith (liftReadsPrec one list) (liftReadsPrec one list) "Pair" Pair)

instance (Eq1 f, Eq1 g, Eq a) => Eq (Product f g a) where (==) = eq1
instance (Ord1 f, Ord1 g, Ord a) => Ord (Product f g a) where compare = compare1
instance (Show1 f, Show1 g, Show a) => Show (Product f g a) where showsPrec = showsPrec1
instance (Read1 f, Read1 g, Read a) => Read (Product f g a) where readsPrec = readsPrec1
