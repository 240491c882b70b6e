module Data.Map.Strict (module Data.Map.Strict, module Data.Map.Common) where

import Base hiding (drop, lookup, map, null, take)
import qualified Base
import Data.Map.Common
import Data.Map.Tree
import Data.Traversable (mapAccumL, mapAccumR)

{-# WITH Data/Map/Values.inc #-}

_store :: (a -> b) -> a -> b
_store = ($!)
