-- Defines the functions on maps from `Int` that evaluate each value before they store it. Their code is in Values.inc,
-- which Data.IntMap shares.
-- Uses Base and the insides of the containers, and exports Data.IntMap.Common, which has the other functions.

module Data.IntMap.Strict (module Data.IntMap.Strict, module Data.IntMap.Common) where

import Base hiding (map)
import qualified Base
import Data.Containers.Shared
import Data.IntMap.Common
import Data.IntMap.Tree
import Data.IntSet.Blocks (IntSet, foldrMembers)

{-# WITH Data/IntMap/Values.inc #-}

-- A value is evaluated before it is stored.
_store :: (a -> b) -> a -> b
_store = ($!)
