-- Defines the merges of two maps that follow tactics.
-- Uses Base, Data.Functor.Identity, Data.Map.Tree, and Data.Containers.Tactics, from which it also exports what
-- Data.Map.Merge.Lazy and Data.Map.Merge.Strict have in common.

module Data.Map.Merge.Common
  ( merge, mergeA, WhenMissing, WhenMatched, SimpleWhenMissing, SimpleWhenMatched, runWhenMissing, runWhenMatched
  , dropMissing, preserveMissing, filterMissing, filterAMissing
  ) where

import Base
import Data.Containers.Tactics
import Data.Functor.Identity
import Data.Map.Tree

merge :: Ord k
  => SimpleWhenMissing k a c -> SimpleWhenMissing k b c -> SimpleWhenMatched k a b c -> Map k a -> Map k b -> Map k c
merge onlyLeft onlyRight both a b = runIdentity (mergeA onlyLeft onlyRight both a b)

-- The effects happen in the order of the keys.
mergeA :: (Applicative f, Ord k)
  => WhenMissing f k a c -> WhenMissing f k b c -> WhenMatched f k a b c -> Map k a -> Map k b -> f (Map k c)
mergeA onlyLeft onlyRight both = go
  where
    go own Tip = onSubtree Tip (traverseMaybeAs ($)) onlyLeft own
    go Tip other = onSubtree Tip (traverseMaybeAs ($)) onlyRight other
    go (Bin _ k v left right) other = case splitLookup k other of
      (below, found, above) ->
        let here = maybe (runWhenMissing onlyLeft k v) (runWhenMatched both k v) found
        in liftA2 (\l kept -> maybe glue (link k) kept l) (go left below) here <*> go right above
