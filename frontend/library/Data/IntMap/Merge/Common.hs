-- Defines the merges of two maps from `Int` that follow tactics, and the types of those tactics.
-- Uses Base, Data.Containers.Tactics, Data.Functor.Identity and Data.IntMap.Tree.

module Data.IntMap.Merge.Common (module Data.IntMap.Merge.Common) where

import Base
import qualified Data.Containers.Tactics as Any
import Data.Functor.Identity
import Data.IntMap.Tree

type WhenMissing f = Any.WhenMissing f Key
type WhenMatched f = Any.WhenMatched f Key
type SimpleWhenMissing = WhenMissing Identity
type SimpleWhenMatched = WhenMatched Identity

merge :: SimpleWhenMissing a c -> SimpleWhenMissing b c -> SimpleWhenMatched a b c -> IntMap a -> IntMap b -> IntMap c
merge onlyLeft onlyRight both a b = runIdentity (mergeA onlyLeft onlyRight both a b)

-- The effects happen in the order of the keys.
mergeA :: Applicative f
  => WhenMissing f a c -> WhenMissing f b c -> WhenMatched f a b c -> IntMap a -> IntMap b -> f (IntMap c)
mergeA onlyLeft onlyRight both = alignWith (liftA2 . branch) matched (_missing onlyLeft) (_missing onlyRight)
  where matched key v w = fmap (tipAs ($) key) (Any.runWhenMatched both key v w)

_missing :: Applicative f => WhenMissing f x y -> IntMap x -> f (IntMap y)
_missing = Any.onSubtree Nil (\each -> traverseTips (\key v -> fmap (tipAs ($) key) (each key v)))
