-- Defines `for`, `forM`, the accumulating maps, and default definitions of `fmap` and `foldMap`.
-- Uses Base, from which it also exports the class `Traversable`.

module Data.Traversable (Traversable (..), for, forM, mapAccumL, mapAccumR, fmapDefault, foldMapDefault) where

import Base

{-# WITH Data/Traversable/Threaded.inc #-}

for :: (Traversable t, Applicative f) => t a -> (a -> f b) -> f (t b)
for items f = traverse f items

forM :: (Traversable t, Monad m) => t a -> (a -> m b) -> m (t b)
forM items f = mapM f items

mapAccumL, mapAccumR :: Traversable t => (s -> a -> (s, b)) -> s -> t a -> (s, t b)
mapAccumL f start items = threaded (traverse (accumulating f) items) start
mapAccumR f start items = threaded (backwards (traverse (Backwards . accumulating f) items)) start

-- These two functors stand in for `Identity` and `Const`, whose many instances most programs need not load.
newtype Plain a = Plain {plain :: a} deriving Functor
newtype Summary m a = Summary {summary :: m} deriving Functor

instance Applicative Plain where { pure = Plain; Plain f <*> Plain x = Plain (f x) }
instance Monoid m => Applicative (Summary m) where
  pure _ = Summary mempty
  Summary x <*> Summary y = Summary (x <> y)

fmapDefault :: Traversable t => (a -> b) -> t a -> t b
fmapDefault f items = plain (traverse (Plain . f) items)

foldMapDefault :: (Traversable t, Monoid m) => (a -> m) -> t a -> m
foldMapDefault f items = summary (traverse (Summary . f) items)
