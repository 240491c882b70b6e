-- Defines the functions that Data.IntMap and Data.IntMap.Strict have in common, which are those that make no new value.
-- Uses Base, Data.IntSet.Blocks, and Data.IntMap.Tree, from which it also exports the type and some functions.

module Data.IntMap.Common
  ( module Data.IntMap.Common, IntMap, Key, assocs, lookupMin, lookupMax, lookupLT, lookupLE, lookupGT, lookupGE
  , splitLookup, splitRoot, foldrWithKey, foldrWithKey', foldlWithKey, foldlWithKey'
  ) where

import Base hiding (empty, filter, foldl, foldl', foldr, foldr', lookup, null, toList)
import qualified Base
import Data.IntMap.Tree
import Data.IntSet.Blocks (IntSet)
import qualified Data.IntSet.Blocks as Set

infixl 9 !, !?, \\

empty :: IntMap v
empty = Nil

-- * Queries

null :: IntMap v -> Bool
null = Base.null

size :: IntMap v -> Int
size = length

lookup :: Key -> IntMap v -> Maybe v
lookup = search

member, notMember :: Key -> IntMap v -> Bool
member key tree = not (notMember key tree)
notMember key tree = case search key tree of { Nothing -> True; Just _ -> False }

findWithDefault :: v -> Key -> IntMap v -> v
findWithDefault fallback key tree = maybe fallback id (search key tree)

(!) :: IntMap v -> Key -> v
tree ! key = case search key tree of
  Just v -> v
  Nothing -> error ("IntMap.!: key " ++ show key ++ " is not an element of the map")

(!?) :: IntMap v -> Key -> Maybe v
tree !? key = search key tree

disjoint :: IntMap v -> IntMap w -> Bool
disjoint a b = alignAll (\_ _ -> False) (const True) a b

isSubmapOf, isProperSubmapOf :: Eq v => IntMap v -> IntMap v -> Bool
isSubmapOf = isSubmapOfBy (==)
isProperSubmapOf = isProperSubmapOfBy (==)

isSubmapOfBy, isProperSubmapOfBy :: (v -> w -> Bool) -> IntMap v -> IntMap w -> Bool
isSubmapOfBy fits a b = alignAll fits null a b
isProperSubmapOfBy fits a b = isSubmapOfBy fits a b && not (isSubmapOfBy (\_ _ -> True) b a)

-- * The least and the greatest keys

findMin, findMax :: IntMap v -> (Key, v)
findMin tree = maybe (error "findMin: empty map has no minimal element") id (lookupMin tree)
findMax tree = maybe (error "findMax: empty map has no maximal element") id (lookupMax tree)

deleteMin, deleteMax :: IntMap v -> IntMap v
deleteMin tree = case tree of { Bin pivot left right -> branch pivot (deleteMin left) right; _ -> Nil }
deleteMax tree = case tree of { Bin pivot left right -> branch pivot left (deleteMax right); _ -> Nil }

minViewWithKey, maxViewWithKey :: IntMap v -> Maybe ((Key, v), IntMap v)
minViewWithKey tree = let !rest = deleteMin tree in fmap (\least -> (least, rest)) (lookupMin tree)
maxViewWithKey tree = let !rest = deleteMax tree in fmap (\greatest -> (greatest, rest)) (lookupMax tree)

minView, maxView :: IntMap v -> Maybe (v, IntMap v)
minView tree = minViewWithKey tree >>= \((_, v), rest) -> Just (v, rest)
maxView tree = maxViewWithKey tree >>= \((_, v), rest) -> Just (v, rest)

deleteFindMin, deleteFindMax :: IntMap v -> ((Key, v), IntMap v)
deleteFindMin tree = maybe (error "deleteFindMin: empty map has no minimal element") id (minViewWithKey tree)
deleteFindMax tree = maybe (error "deleteFindMax: empty map has no maximal element") id (maxViewWithKey tree)

-- * Deleting and combining

delete :: Key -> IntMap v -> IntMap v
delete key tree = alterAs ($) (const Nothing) key tree

union :: IntMap v -> IntMap v -> IntMap v
union = (<>)

unions :: Foldable t => t (IntMap v) -> IntMap v
unions trees = Base.foldl' union Nil trees

difference, (\\), intersection :: IntMap v -> IntMap w -> IntMap v
difference a b = alignWith branch (\_ _ _ -> Nil) id (const Nil) a b
(\\) = difference
intersection a b = alignWith branch (\k v _ -> Tip k v) (const Nil) (const Nil) a b

-- The set is narrowed on the way down, so that a subtree which it does not reach is settled at once.
restrictKeys, withoutKeys :: IntMap v -> IntSet -> IntMap v
restrictKeys (Bin pivot left right) set = case Set.narrowTo pivot set of
  Set.IntSet Nil -> Nil
  near -> branch pivot (restrictKeys left near) (restrictKeys right near)
restrictKeys tip set = if Set.member (anchor tip) set then tip else Nil
withoutKeys tree@(Bin pivot left right) set = case Set.narrowTo pivot set of
  Set.IntSet Nil -> tree
  near -> branch pivot (withoutKeys left near) (withoutKeys right near)
withoutKeys tip set = if Set.member (anchor tip) set then Nil else tip

compose :: IntMap c -> IntMap Int -> IntMap c
compose outer inner = if null outer then Nil else replaceTips (\k middle -> tipAs ($) k (search middle outer)) inner

-- * Filtering and splitting

filter :: (v -> Bool) -> IntMap v -> IntMap v
filter wanted = filterWithKey (\_ v -> wanted v)

filterWithKey :: (Key -> v -> Bool) -> IntMap v -> IntMap v
filterWithKey wanted tree = replaceTips (\k v -> if wanted k v then Tip k v else Nil) tree

partition :: (v -> Bool) -> IntMap v -> (IntMap v, IntMap v)
partition wanted = partitionWithKey (\_ v -> wanted v)

partitionWithKey :: (Key -> v -> Bool) -> IntMap v -> (IntMap v, IntMap v)
partitionWithKey wanted tree = let !kept = filterWithKey wanted tree in (kept, difference tree kept)

split :: Key -> IntMap v -> (IntMap v, IntMap v)
split key tree = case splitLookup key tree of (below, _, above) -> (below, above)

-- * Mapping and folding

mapKeys, mapKeysMonotonic :: (Key -> Key) -> IntMap v -> IntMap v
mapKeys f tree = fromEntries [(f k, v) | (k, v) <- assocs tree]
mapKeysMonotonic f tree = fromAscendingAs ($) [(f k, v) | (k, v) <- assocs tree]

foldr, foldr' :: (v -> b -> b) -> b -> IntMap v -> b
foldr = Base.foldr
foldr' = Base.foldr'

foldl, foldl' :: (b -> v -> b) -> b -> IntMap v -> b
foldl = Base.foldl
foldl' = Base.foldl'

foldMapWithKey :: Monoid m => (Key -> v -> m) -> IntMap v -> m
foldMapWithKey f whole = go whole
  where go tree = case tree of { Nil -> mempty; Tip k v -> f k v; Bin _ left right -> go left <> go right }

-- * Conversions

toList, toAscList, toDescList :: IntMap v -> [(Key, v)]
toList = assocs
toAscList = assocs
toDescList tree = foldlWithKey (\earlier k v -> (k, v) : earlier) [] tree

keys :: IntMap v -> [Key]
keys tree = foldrWithKey (\k _ later -> k : later) [] tree

elems :: IntMap v -> [v]
elems = Base.toList

keysSet :: IntMap v -> IntSet
keysSet tree = Set.fromAscList (keys tree)
