-- Defines the instances of the lifted classes for `IntMap`.
-- It is loaded once all that it imports has been.

module Instances.Classes.IntMap () where

import Base
import Data.Containers.Shared
import Data.Functor.Classes
import Data.IntMap.Tree

instance Eq1 IntMap where liftEq = equalBy
instance Ord1 IntMap where liftCompare order a b = liftCompare (liftCompare order) (assocs a) (assocs b)
instance Show1 IntMap where
  liftShowsPrec one list level tree = showsFromList level (liftShowList one list (assocs tree))
instance Read1 IntMap where liftReadsPrec one list = readsFromList fromEntries (liftReadList one list)
