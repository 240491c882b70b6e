-- Defines the functions that Data.Map and Data.Map.Strict have in common, which are those that make no new value.
-- Uses Base, and Data.Map.Tree, from which it also exports the type and some functions.

module Data.Map.Common
  ( module Data.Map.Common, Map, size, assocs, splitLookup, minViewWithKey, maxViewWithKey, foldrWithKey, foldlWithKey
  , foldrWithKey', foldlWithKey'
  ) where

import Base hiding (empty, filter, foldl, foldl', foldr, foldr', lookup, map, null, splitAt, take, drop, toList)
import qualified Base
import Data.Map.Tree

infixl 9 !, !?, \\

empty :: Map k v
empty = Tip

-- * Queries

null :: Map k v -> Bool
null tree = size tree == 0

lookup :: Ord k => k -> Map k v -> Maybe v
lookup !_ Tip = Nothing
lookup key (Bin _ k v left right) =
  case compare key k of { LT -> lookup key left; GT -> lookup key right; EQ -> Just v }

member, notMember :: Ord k => k -> Map k v -> Bool
member key tree = maybe False (const True) (lookup key tree)
notMember key tree = not (member key tree)

findWithDefault :: Ord k => v -> k -> Map k v -> v
findWithDefault fallback key tree = maybe fallback id (lookup key tree)

(!) :: Ord k => Map k v -> k -> v
tree ! key = findWithDefault (error "Map.!: given key is not an element in the map") key tree

(!?) :: Ord k => Map k v -> k -> Maybe v
tree !? key = lookup key tree

lookupLT, lookupLE, lookupGT, lookupGE :: Ord k => k -> Map k v -> Maybe (k, v)
lookupLT key tree = lastWhere (< key) tree
lookupLE key tree = lastWhere (<= key) tree
lookupGT key tree = firstWhere (> key) tree
lookupGE key tree = firstWhere (>= key) tree

-- * The least and the greatest keys

lookupMin, lookupMax :: Map k v -> Maybe (k, v)
lookupMin tree = firstWhere (const True) tree
lookupMax tree = lastWhere (const True) tree

findMin, findMax :: Map k v -> (k, v)
findMin tree = maybe (error "Map.findMin: empty map has no minimal element") id (lookupMin tree)
findMax tree = maybe (error "Map.findMax: empty map has no maximal element") id (lookupMax tree)

deleteMin, deleteMax :: Map k v -> Map k v
deleteMin tree = maybe Tip snd (minViewWithKey tree)
deleteMax tree = maybe Tip snd (maxViewWithKey tree)

deleteFindMin, deleteFindMax :: Map k v -> ((k, v), Map k v)
deleteFindMin tree = (findMin tree, deleteMin tree)
deleteFindMax tree = (findMax tree, deleteMax tree)

minView, maxView :: Map k v -> Maybe (v, Map k v)
minView tree = fmap (\((_, v), rest) -> (v, rest)) (minViewWithKey tree)
maxView tree = fmap (\((_, v), rest) -> (v, rest)) (maxViewWithKey tree)

-- * Deleting and combining

delete :: Ord k => k -> Map k v -> Map k v
delete key tree = alterAs ($) (const Nothing) key tree

union :: Ord k => Map k v -> Map k v -> Map k v
union = (<>)

unions :: (Foldable t, Ord k) => t (Map k v) -> Map k v
unions trees = Base.foldl' union Tip trees

difference, (\\), intersection :: Ord k => Map k v -> Map k w -> Map k v
difference a b = mergeAs ($) (\_ _ _ -> Nothing) id (const Tip) a b
(\\) = difference
intersection a b = mergeAs ($) (\_ v _ -> Just v) (const Tip) (const Tip) a b

restrictKeys, withoutKeys :: Ord k => Map k v -> Set k -> Map k v
restrictKeys tree (Set wanted) = intersection tree wanted
withoutKeys tree (Set unwanted) = difference tree unwanted

disjoint :: Ord k => Map k v -> Map k w -> Bool
disjoint a b = null (intersection a b)

isSubmapOf :: (Ord k, Eq v) => Map k v -> Map k v -> Bool
isSubmapOf = isSubmapOfBy (==)

isSubmapOfBy :: Ord k => (v -> w -> Bool) -> Map k v -> Map k w -> Bool
isSubmapOfBy fits a b = all (\(k, v) -> maybe False (fits v) (lookup k b)) (assocs a)

-- * Filtering and splitting

filter :: (v -> Bool) -> Map k v -> Map k v
filter wanted tree = filterWithKey (const wanted) tree

filterWithKey :: (k -> v -> Bool) -> Map k v -> Map k v
filterWithKey wanted tree = mapMaybeAs ($) (\k v -> if wanted k v then Just v else Nothing) tree

partition :: (v -> Bool) -> Map k v -> (Map k v, Map k v)
partition wanted tree = partitionWithKey (const wanted) tree

partitionWithKey :: (k -> v -> Bool) -> Map k v -> (Map k v, Map k v)
partitionWithKey wanted tree = (filterWithKey wanted tree, filterWithKey (\k v -> not (wanted k v)) tree)

takeWhileAntitone, dropWhileAntitone :: (k -> Bool) -> Map k v -> Map k v
takeWhileAntitone wanted tree = fst (spanAntitone wanted tree)
dropWhileAntitone unwanted tree = snd (spanAntitone unwanted tree)

split :: Ord k => k -> Map k v -> (Map k v, Map k v)
split key tree = case splitLookup key tree of (below, _, above) -> (below, above)

-- * Mapping and folding

mapKeys :: Ord j => (k -> j) -> Map k v -> Map j v
mapKeys f tree = foldlWithKey' (\built k v -> alterAs ($) (const (Just v)) (f k) built) Tip tree

mapKeysMonotonic :: (k -> j) -> Map k v -> Map j v
mapKeysMonotonic _ Tip = Tip
mapKeysMonotonic f (Bin count k v left right) = Bin count (f k) v (mapKeysMonotonic f left) (mapKeysMonotonic f right)

foldr, foldr' :: (v -> b -> b) -> b -> Map k v -> b
foldr = Base.foldr
foldr' f = foldrWithKey' (const f)

foldl, foldl' :: (b -> v -> b) -> b -> Map k v -> b
foldl f = foldlWithKey (\total _ v -> f total v)
foldl' = Base.foldl'

foldMapWithKey :: Monoid m => (k -> v -> m) -> Map k v -> m
foldMapWithKey f tree = foldrWithKey (\k v later -> f k v <> later) mempty tree

-- * Conversions

toList, toAscList, toDescList :: Map k v -> [(k, v)]
toList = assocs
toAscList = assocs
toDescList tree = foldlWithKey (\earlier k v -> (k, v) : earlier) [] tree

keys :: Map k v -> [k]
keys tree = foldrWithKey (\k _ later -> k : later) [] tree

elems :: Map k v -> [v]
elems = Base.toList

keysSet :: Map k v -> Set k
keysSet tree = Set (() <$ tree)

-- * Positions

lookupIndex :: Ord k => k -> Map k v -> Maybe Int
lookupIndex key tree = case splitLookup key tree of (below, found, _) -> size below <$ found

findIndex :: Ord k => k -> Map k v -> Int
findIndex key tree = maybe (error "Map.findIndex: element is not in the map") id (lookupIndex key tree)

elemAt :: Int -> Map k v -> (k, v)
elemAt !_ Tip = error "Map.elemAt: index out of range"
elemAt at (Bin _ k v left right) = case compare at (size left) of
  LT -> elemAt at left
  EQ -> (k, v)
  GT -> elemAt (at - size left - 1) right

splitAt :: Int -> Map k v -> (Map k v, Map k v)
splitAt !_ Tip = (Tip, Tip)
splitAt count (Bin _ k v left right)
  | count <= size left = case splitAt count left of (front, back) -> (front, link k v back right)
  | otherwise = case splitAt (count - size left - 1) right of (front, back) -> (link k v left front, back)

take, drop, deleteAt :: Int -> Map k v -> Map k v
take count tree = fst (splitAt count tree)
drop count tree = snd (splitAt count tree)
deleteAt at tree
  | at < 0 || at >= size tree = error "Map.deleteAt: index out of range"
  | otherwise = glue (take at tree) (drop (at + 1) tree)

-- * Other functions

spanAntitone :: (k -> Bool) -> Map k v -> (Map k v, Map k v)
spanAntitone _ Tip = (Tip, Tip)
spanAntitone wanted (Bin _ k v left right)
  | wanted k = case spanAntitone wanted right of (front, back) -> (link k v left front, back)
  | otherwise = case spanAntitone wanted left of (front, back) -> (front, link k v back right)

splitRoot :: Map k v -> [Map k v]
splitRoot tree = case tree of { Tip -> []; Bin _ k v left right -> [left, node k v Tip Tip, right] }

-- Tells whether the keys are in order, and each node has the right size and is in balance.
valid :: Ord k => Map k v -> Bool
valid whole = and (zipWith (<) (keys whole) (Base.drop 1 (keys whole))) && sound whole
  where
    sound Tip = True
    sound (Bin count _ _ left right) =
      count == size left + size right + 1 && not (outweighs left right || outweighs right left)
        && sound left && sound right

isProperSubmapOf :: (Ord k, Eq v) => Map k v -> Map k v -> Bool
isProperSubmapOf = isProperSubmapOfBy (==)

isProperSubmapOfBy :: Ord k => (v -> w -> Bool) -> Map k v -> Map k w -> Bool
isProperSubmapOfBy fits a b = size a < size b && isSubmapOfBy fits a b

compose :: Ord b => Map b c -> Map a b -> Map a c
compose outer inner = mapMaybeAs ($) (\_ middle -> lookup middle outer) inner
