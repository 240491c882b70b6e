-- Defines the tactics of a merge whose values are lazy. Most of their code is in Values.inc, which
-- Data.Map.Merge.Strict shares.
-- Uses Base and Data.Containers.Tactics, and exports Data.Map.Merge.Common.

module Data.Map.Merge.Lazy
  ( module Data.Map.Merge.Lazy, module Data.Map.Merge.Common, lmapWhenMissing, contramapFirstWhenMatched
  , contramapSecondWhenMatched
  ) where

import Base
import Data.Containers.Tactics
import Data.Map.Merge.Common

{-# WITH Data/Map/Merge/Values.inc #-}

_keep :: a -> Maybe a
_keep = Just

zipWithMaybeAMatched :: (k -> x -> y -> f (Maybe z)) -> WhenMatched f k x y z
zipWithMaybeAMatched = WhenMatched
