-- Defines the functions on sets of `Int`.
-- Uses Base, Data.IntMap.Tree for the algorithms, Data.Set.Drawing, and Data.IntSet.Blocks, from which it also exports
-- the type and some functions.

module Data.IntSet (module Data.IntSet, IntSet, Key, member, insert, fromList, fromAscList, toAscList) where

import Base hiding (empty, filter, fold, foldl, foldl', foldr, foldr', map, null, toList)
import qualified Base
import Data.IntMap.Tree (IntMap (..), Key, alignAll, alignWith, branch, replaceTips)
import qualified Data.IntMap.Tree as Tree
import Data.IntSet.Blocks
import Data.Set.Drawing

infixl 9 \\

-- * Building sets

empty :: IntSet
empty = IntSet Nil

singleton :: Key -> IntSet
singleton key = IntSet (block (blockOf key) (bitOf key))

fromDistinctAscList :: [Key] -> IntSet
fromDistinctAscList = fromAscList

delete :: Key -> IntSet -> IntSet
delete key set = alterBlock (.&. complement (bitOf key)) key set

alterF :: Functor f => (Bool -> f Bool) -> Key -> IntSet -> f IntSet
alterF f key set = fmap (\wanted -> if wanted then insert key set else delete key set) (f (member key set))

-- * Queries

notMember :: Key -> IntSet -> Bool
notMember key set = not (member key set)

null :: IntSet -> Bool
null (IntSet tree) = Base.null tree

size :: IntSet -> Int
size (IntSet tree) = Base.foldl' (\count bits -> count + popCount bits) 0 tree

lookupLT, lookupLE, lookupGT, lookupGE :: Key -> IntSet -> Maybe Key
lookupLT key (IntSet tree) = case Tree.search (blockOf key) tree of
  Just bits | _below key bits /= 0 -> Just (_greatest (blockOf key, _below key bits))
  _ -> fmap _greatest (Tree.lookupLT (blockOf key) tree)
lookupGT key (IntSet tree) = case Tree.search (blockOf key) tree of
  Just bits | _above key bits /= 0 -> Just (_least (blockOf key, _above key bits))
  _ -> fmap _least (Tree.lookupGT (blockOf key) tree)
lookupLE key set = if member key set then Just key else lookupLT key set
lookupGE key set = if member key set then Just key else lookupGT key set

-- These keep the members of a key's block that are less than the key, and those that are greater.
_below, _above :: Key -> Bitmap -> Bitmap
_below key bits = bits .&. (bitOf key - 1)
_above key bits = bits .&. leftInt (-2) key

_least, _greatest :: (Key, Bitmap) -> Key
_least (start, bits) = start + lowestBit bits
_greatest (start, bits) = start + highestBit bits

isSubsetOf, isProperSubsetOf, disjoint :: IntSet -> IntSet -> Bool
isSubsetOf (IntSet a) (IntSet b) = alignAll (\x y -> x .&. y == x) Base.null a b
isProperSubsetOf a b = isSubsetOf a b && a /= b
disjoint (IntSet a) (IntSet b) = alignAll (\x y -> x .&. y == 0) (const True) a b

-- * Combining sets

union, difference, (\\), intersection :: IntSet -> IntSet -> IntSet
union = (<>)
difference (IntSet a) (IntSet b) =
  IntSet (alignWith branch (\start x y -> block start (x .&. complement y)) id (const Nil) a b)
(\\) = difference
intersection (IntSet a) (IntSet b) =
  IntSet (alignWith branch (\start x y -> block start (x .&. y)) (const Nil) (const Nil) a b)

unions :: Foldable t => t IntSet -> IntSet
unions sets = Base.foldl' union empty sets

-- * Filtering and splitting

filter :: (Key -> Bool) -> IntSet -> IntSet
filter wanted (IntSet tree) = IntSet (replaceTips (\start bits -> block start (_foldlBlock' keep 0 start bits)) tree)
  where keep bits key = if wanted key then bits .|. bitOf key else bits

partition :: (Key -> Bool) -> IntSet -> (IntSet, IntSet)
partition wanted set = let !kept = filter wanted set in (kept, difference set kept)

split :: Key -> IntSet -> (IntSet, IntSet)
split key set = case splitMember key set of (below, _, above) -> (below, above)

splitMember :: Key -> IntSet -> (IntSet, Bool, IntSet)
splitMember key (IntSet tree) = case Tree.splitLookup (blockOf key) tree of
  (before, Nothing, after) -> (IntSet before, False, IntSet after)
  (before, Just bits, after) ->
    let !below = alterBlock (\_ -> _below key bits) key (IntSet before)
        !above = alterBlock (\_ -> _above key bits) key (IntSet after)
    in (below, bits .&. bitOf key /= 0, above)

splitRoot :: IntSet -> [IntSet]
splitRoot (IntSet tree) = fmap IntSet (Tree.splitRoot tree)

-- * Mapping and folding

map, mapMonotonic :: (Key -> Key) -> IntSet -> IntSet
map f set = foldl' (\built key -> insert (f key) built) empty set
mapMonotonic f set = fromAscList (fmap f (toAscList set))

foldr, foldr', fold :: (Key -> b -> b) -> b -> IntSet -> b
foldr = foldrMembers
foldr' f end set = Base.foldl' (flip f) end (toDescList set)
fold = foldr

foldl, foldl' :: (b -> Key -> b) -> b -> IntSet -> b
foldl f initial (IntSet tree) = Tree.foldlWithKey go initial tree
  where
    go earlier !_ 0 = earlier
    go earlier start bits = let !key = _greatest (start, bits) in f (go earlier start (xor bits (bitOf key))) key
foldl' f initial (IntSet tree) = Tree.foldlWithKey' (_foldlBlock' f) initial tree

_foldlBlock' :: (b -> Key -> b) -> b -> Key -> Bitmap -> b
_foldlBlock' f initial !start = go initial
  where
    go !total 0 = total
    go total bits = let !key = _least (start, bits) in go (f total key) (bits .&. (bits - 1))

toList, elems, toDescList :: IntSet -> [Key]
toList = toAscList
elems = toAscList
toDescList set = foldl (flip (:)) [] set

-- * The least and the greatest members

minView, maxView :: IntSet -> Maybe (Key, IntSet)
minView set@(IntSet tree) = Tree.lookupMin tree >>= _takeOut set . _least
maxView set@(IntSet tree) = Tree.lookupMax tree >>= _takeOut set . _greatest

_takeOut :: IntSet -> Key -> Maybe (Key, IntSet)
_takeOut set !key = let !rest = delete key set in Just (key, rest)

findMin, findMax :: IntSet -> Key
findMin (IntSet tree) = maybe (error "findMin: empty set has no minimal element") _least (Tree.lookupMin tree)
findMax (IntSet tree) = maybe (error "findMax: empty set has no maximal element") _greatest (Tree.lookupMax tree)

deleteMin, deleteMax :: IntSet -> IntSet
deleteMin set = maybe empty snd (minView set)
deleteMax set = maybe empty snd (maxView set)

deleteFindMin, deleteFindMax :: IntSet -> (Key, IntSet)
deleteFindMin set = maybe (error "deleteFindMin: empty set has no minimal element") id (minView set)
deleteFindMax set = maybe (error "deleteFindMax: empty set has no maximal element") id (maxView set)

-- * Drawing

showTree :: IntSet -> String
showTree = showTreeWith True False

showTreeWith :: Bool -> Bool -> IntSet -> String
showTreeWith hanging wide (IntSet whole) = draw hanging wide (outline whole)
  where
    outline Nil = Twig "|"
    -- As in GHC, the negative numbers are drawn as the second side.
    outline (Bin 0 negative others) = Fork "*" (outline others) (outline negative)
    outline (Bin _ left right) = Fork "*" (outline left) (outline right)
    outline tip@(Tip start _) = Twig (' ' : show start ++ " + " ++ show [key - start | key <- toList (IntSet tip)])
