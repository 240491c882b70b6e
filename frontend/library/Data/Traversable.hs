-- Defines `for`, `forM`, the accumulating maps, and default definitions of `fmap` and `foldMap`.
-- Uses Base, from which it also exports the class `Traversable`, and Data.Functor.Const and Data.Functor.Identity.

module Data.Traversable (Traversable (..), for, forM, mapAccumL, mapAccumR, fmapDefault, foldMapDefault) where

import Base
import Data.Functor.Const
import Data.Functor.Identity

for :: (Traversable t, Applicative f) => t a -> (a -> f b) -> f (t b)
for items f = traverse f items

forM :: (Traversable t, Monad m) => t a -> (a -> m b) -> m (t b)
forM items f = mapM f items

-- This applicative functor passes a state from left to right.
newtype Threaded s a = Threaded {threaded :: s -> (s, a)}

instance Functor (Threaded s) where
  fmap f (Threaded step) = Threaded (\before -> let (after, x) = step before in (after, f x))
instance Applicative (Threaded s) where
  pure x = Threaded (\state -> (state, x))
  Threaded left <*> Threaded right = Threaded $ \before ->
    let { (between, f) = left before; (after, x) = right between } in (after, f x)

-- This one passes the state from right to left.
newtype Backwards s a = Backwards {backwards :: Threaded s a} deriving Functor

instance Applicative (Backwards s) where
  pure x = Backwards (pure x)
  Backwards function <*> Backwards argument = Backwards (liftA2 (flip ($)) argument function)

mapAccumL, mapAccumR :: Traversable t => (s -> a -> (s, b)) -> s -> t a -> (s, t b)
mapAccumL f start items = threaded (traverse (\x -> Threaded (`f` x)) items) start
mapAccumR f start items = threaded (backwards (traverse (\x -> Backwards (Threaded (`f` x))) items)) start

fmapDefault :: Traversable t => (a -> b) -> t a -> t b
fmapDefault f items = runIdentity (traverse (Identity . f) items)

foldMapDefault :: (Traversable t, Monoid m) => (a -> m) -> t a -> m
foldMapDefault f items = getConst (traverse (Const . f) items)
