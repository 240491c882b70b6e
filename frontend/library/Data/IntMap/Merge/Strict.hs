-- Defines nothing of its own. It exports Data.IntMap.Merge.Common, and the tactics of Data.Map.Merge.Strict.

module Data.IntMap.Merge.Strict (module Data.IntMap.Merge.Common, module Data.Map.Merge.Strict) where

import Data.IntMap.Merge.Common
import Data.Map.Merge.Strict hiding
  (SimpleWhenMatched, SimpleWhenMissing, WhenMatched, WhenMissing, merge, mergeA, preserveMissing')
