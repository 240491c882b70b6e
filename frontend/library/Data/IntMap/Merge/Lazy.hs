-- Defines nothing of its own. It exports Data.IntMap.Merge.Common, and the tactics of Data.Map.Merge.Lazy.

module Data.IntMap.Merge.Lazy (module Data.IntMap.Merge.Common, module Data.Map.Merge.Lazy) where

import Data.IntMap.Merge.Common
import Data.Map.Merge.Lazy hiding
  (SimpleWhenMatched, SimpleWhenMissing, WhenMatched, WhenMissing, merge, mergeA)
