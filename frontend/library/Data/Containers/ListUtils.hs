-- Defines the functions that drop the repeated elements of a list, with a set of those that have been seen.
-- Uses Base, Data.IntSet.Blocks and Data.Set.

module Data.Containers.ListUtils (nubOrd, nubOrdOn, nubInt, nubIntOn) where

import Base
import qualified Data.IntSet.Blocks as IntSet
import qualified Data.Set as Set

nubOrd :: Ord a => [a] -> [a]
nubOrd = nubOrdOn id

nubOrdOn :: Ord b => (a -> b) -> [a] -> [a]
nubOrdOn = firstOfEach Set.member Set.insert

nubInt :: [Int] -> [Int]
nubInt = nubIntOn id

nubIntOn :: (a -> Int) -> [a] -> [a]
nubIntOn = firstOfEach IntSet.member IntSet.insert

firstOfEach :: Monoid set => (k -> set -> Bool) -> (k -> set -> set) -> (a -> k) -> [a] -> [a]
firstOfEach member insert keyOf list = go mempty list
  where
    go _ [] = []
    go seen (x : rest) = let key = keyOf x in if member key seen then go seen rest else x : go (insert key seen) rest
