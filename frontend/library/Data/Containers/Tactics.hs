-- Defines the tactics that tell a merge what to do with each key, apart from those that make values. The merges of
-- `Map` and of `IntMap` share them, since a tactic does not mention the type of map.
-- Uses Base, Control.Category and Data.Functor.Identity.

module Data.Containers.Tactics (module Data.Containers.Tactics) where

import Base
import qualified Control.Category as Category
import Data.Functor.Identity

-- This is for a key that only one map has.
data WhenMissing f k x y = WhenMissing (Shortcut x y) (k -> x -> f (Maybe y))

-- A shortcut lets a merge deal with a whole subtree without visiting its keys.
data Shortcut x y where
  DropAll :: Shortcut x y
  KeepAll :: Shortcut x x
  VisitEach :: Shortcut x y

-- This is for a key that both maps have.
newtype WhenMatched f k x y z = WhenMatched (k -> x -> y -> f (Maybe z))

type SimpleWhenMissing = WhenMissing Identity
type SimpleWhenMatched = WhenMatched Identity

runWhenMissing :: WhenMissing f k x y -> k -> x -> f (Maybe y)
runWhenMissing (WhenMissing _ each) = each

runWhenMatched :: WhenMatched f k x y z -> k -> x -> y -> f (Maybe z)
runWhenMatched (WhenMatched each) = each

-- Applies a tactic to a subtree, given the empty map and the traversal that can drop entries.
onSubtree :: Applicative f
  => t y -> ((k -> x -> f (Maybe y)) -> t x -> f (t y)) -> WhenMissing f k x y -> t x -> f (t y)
onSubtree none visit (WhenMissing shortcut each) tree = case shortcut of
  DropAll -> pure none
  KeepAll -> pure tree
  VisitEach -> visit each tree

-- * Tactics

dropMissing :: Applicative f => WhenMissing f k x y
dropMissing = WhenMissing DropAll (\_ _ -> pure Nothing)

preserveMissing, preserveMissing' :: Applicative f => WhenMissing f k x x
preserveMissing = WhenMissing KeepAll (\_ x -> pure (Just x))
preserveMissing' = WhenMissing VisitEach (\_ !x -> pure (Just x))

filterMissing :: Applicative f => (k -> x -> Bool) -> WhenMissing f k x x
filterMissing wanted = filterAMissing (\k x -> pure (wanted k x))

filterAMissing :: Applicative f => (k -> x -> f Bool) -> WhenMissing f k x x
filterAMissing wanted = WhenMissing VisitEach (\k x -> fmap (\keep -> if keep then Just x else Nothing) (wanted k x))

lmapWhenMissing :: (b -> a) -> WhenMissing f k a x -> WhenMissing f k b x
lmapWhenMissing f (WhenMissing shortcut each) =
  WhenMissing (case shortcut of { DropAll -> DropAll; _ -> VisitEach }) (\k x -> each k (f x))

contramapFirstWhenMatched :: (b -> a) -> WhenMatched f k a y z -> WhenMatched f k b y z
contramapFirstWhenMatched f (WhenMatched each) = WhenMatched (\k x y -> each k (f x) y)

contramapSecondWhenMatched :: (b -> a) -> WhenMatched f k x a z -> WhenMatched f k x b z
contramapSecondWhenMatched f (WhenMatched each) = WhenMatched (\k x y -> each k x (f y))

-- * Instances

-- Runs a second step on the value that the first one keeps, if there is one.
ifKept :: Monad f => f (Maybe a) -> (a -> f (Maybe b)) -> f (Maybe b)
ifKept first next = first >>= maybe (return Nothing) next

instance Monad f => Functor (WhenMissing f k x) where fmap f tactic = tactic >>= pure . f
instance Monad f => Applicative (WhenMissing f k x) where
  pure y = WhenMissing VisitEach (\_ _ -> pure (Just y))
  functions <*> arguments = functions >>= (<$> arguments)
instance Monad f => Monad (WhenMissing f k x) where
  WhenMissing _ each >>= next = WhenMissing VisitEach (\k x -> each k x `ifKept` \y -> runWhenMissing (next y) k x)
instance Monad f => Category.Category (WhenMissing f k) where
  id = preserveMissing
  WhenMissing _ after . WhenMissing _ before = WhenMissing VisitEach (\k x -> before k x `ifKept` after k)

instance Functor f => Functor (WhenMatched f k x y) where
  fmap f (WhenMatched each) = WhenMatched (\k x y -> fmap (fmap f) (each k x y))
instance Monad f => Applicative (WhenMatched f k x y) where
  pure z = WhenMatched (\_ _ _ -> pure (Just z))
  functions <*> arguments = functions >>= (<$> arguments)
instance Monad f => Monad (WhenMatched f k x y) where
  WhenMatched each >>= next = WhenMatched (\k x y -> each k x y `ifKept` \z -> runWhenMatched (next z) k x y)
instance Monad f => Category.Category (WhenMatched f k x) where
  id = WhenMatched (\_ _ y -> pure (Just y))
  WhenMatched after . WhenMatched before = WhenMatched (\k x y -> before k x y `ifKept` after k x)
