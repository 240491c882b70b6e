-- Defines the tactics of a merge that evaluate each value that they make. Most of their code is in Values.inc, which
-- Data.Map.Merge.Lazy shares.
-- Uses Base and Data.Containers.Tactics, and exports Data.Map.Merge.Common.

module Data.Map.Merge.Strict (module Data.Map.Merge.Strict, module Data.Map.Merge.Common, preserveMissing') where

import Base
import Data.Containers.Tactics
import Data.Map.Merge.Common

{-# WITH Data/Map/Merge/Values.inc #-}

_keep :: a -> Maybe a
_keep !x = Just x

zipWithMaybeAMatched :: Applicative f => (k -> x -> y -> f (Maybe z)) -> WhenMatched f k x y z
zipWithMaybeAMatched f = WhenMatched (\k x y -> fmap (>>= _keep) (f k x y))
