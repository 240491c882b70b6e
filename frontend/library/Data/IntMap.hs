-- Defines the maps from `Int` whose values are lazy. The functions that make values are in IntMap/Values.inc, which
-- Data.IntMap.Strict shares.
-- Uses Base and the insides of the containers, and exports Data.IntMap.Common, which has the other functions.

module Data.IntMap (module Data.IntMap, module Data.IntMap.Common) where

import Base hiding (map)
import qualified Base
import Data.Containers.Shared
import Data.IntMap.Common
import Data.IntMap.Tree
import Data.IntSet.Blocks (IntSet, foldrMembers)

{-# WITH Data/IntMap/Values.inc #-}

-- A value is stored without being evaluated.
_store :: (a -> b) -> a -> b
_store = ($)
