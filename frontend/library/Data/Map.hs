-- Defines the maps whose values are lazy. The functions that make values are in Map/Values.inc, which Data.Map.Strict
-- shares.
-- Uses Base, Data.Containers.Shared, Data.Map.Tree and Data.Traversable, and exports Data.Map.Common, which has the
-- other functions.

module Data.Map (module Data.Map, module Data.Map.Common) where

import Base hiding (drop, lookup, map, null, take)
import qualified Base
import Data.Containers.Shared
import Data.Map.Common
import Data.Map.Tree
import Data.Traversable (mapAccumL, mapAccumR)

{-# WITH Data/Map/Values.inc #-}

-- A value is stored without being evaluated. A name that starts with an underscore is not exported.
_store :: (a -> b) -> a -> b
_store = ($)
