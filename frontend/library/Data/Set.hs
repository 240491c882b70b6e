-- Defines the functions on sets. A set is a map whose values are all `()`.
-- Uses Base, Data.Map for the algorithms, Data.Map.Internal.Debug, and Data.Map.Tree, which has the type and its
-- instances.

module Data.Set (module Data.Set, Set) where

import Base hiding (empty, filter, foldl, foldl', foldr, foldr', map, null, splitAt, take, drop, toList)
import qualified Base
import qualified Data.Map as Map
import qualified Data.Map.Internal.Debug as Debug
import Data.Map.Tree (Map (..), Set (..), greatestMember, leastMember)

infixl 9 \\

-- * Building sets

empty :: Set a
empty = Set Map.empty

singleton :: a -> Set a
singleton x = Set (Map.singleton x ())

fromList :: Ord a => [a] -> Set a
fromList list = Base.foldl' (flip insert) empty list

fromAscList, fromDescList :: Eq a => [a] -> Set a
fromAscList list = fromDistinctAscList (_firstOfRuns list)
fromDescList list = fromDistinctDescList (_firstOfRuns list)

_firstOfRuns :: Eq a => [a] -> [a]
_firstOfRuns list = case list of { [] -> []; x : rest -> x : _firstOfRuns (dropWhile (== x) rest) }

fromDistinctAscList, fromDistinctDescList :: [a] -> Set a
fromDistinctAscList list = Set (Map.fromDistinctAscList [(x, ()) | x <- list])
fromDistinctDescList list = fromDistinctAscList (reverse list)

alterF :: (Ord a, Functor f) => (Bool -> f Bool) -> a -> Set a -> f (Set a)
alterF f x set = fmap (\wanted -> if wanted then insert x set else delete x set) (f (member x set))

disjointUnion :: Set a -> Set b -> Set (Either a b)
disjointUnion a b = fromDistinctAscList (fmap Left (toList a) ++ fmap Right (toList b))

insert, delete :: Ord a => a -> Set a -> Set a
insert x (Set tree) = Set (Map.insert x () tree)
delete x (Set tree) = Set (Map.delete x tree)

-- * Queries

member, notMember :: Ord a => a -> Set a -> Bool
member x (Set tree) = Map.member x tree
notMember x set = not (member x set)

lookupLT, lookupLE, lookupGT, lookupGE :: Ord a => a -> Set a -> Maybe a
lookupLT x (Set tree) = fmap fst (Map.lookupLT x tree)
lookupLE x (Set tree) = fmap fst (Map.lookupLE x tree)
lookupGT x (Set tree) = fmap fst (Map.lookupGT x tree)
lookupGE x (Set tree) = fmap fst (Map.lookupGE x tree)

null :: Set a -> Bool
null set = size set == 0

size :: Set a -> Int
size = length

isSubsetOf, isProperSubsetOf, disjoint :: Ord a => Set a -> Set a -> Bool
isSubsetOf a b = size a <= size b && all (`member` b) a
isProperSubsetOf a b = size a < size b && isSubsetOf a b
disjoint a b = null (intersection a b)

-- * Combining sets

union, difference, (\\), intersection :: Ord a => Set a -> Set a -> Set a
union = (<>)
difference (Set a) (Set b) = Set (Map.difference a b)
(\\) = difference
intersection (Set a) (Set b) = Set (Map.intersection a b)

unions :: (Foldable t, Ord a) => t (Set a) -> Set a
unions sets = Base.foldl' union empty sets

cartesianProduct :: Set a -> Set b -> Set (a, b)
cartesianProduct a b = fromDistinctAscList (liftA2 (,) (toList a) (toList b))

-- The fold lists the subsets that are not empty in ascending order, so the elements need not be compared.
powerSet :: Set a -> Set (Set a)
powerSet set =
  fromDistinctAscList (fmap fromDistinctAscList ([] : foldr (\x later -> [x] : fmap (x :) later ++ later) [] set))

-- * Filtering and splitting

filter, takeWhileAntitone, dropWhileAntitone :: (a -> Bool) -> Set a -> Set a
filter wanted (Set tree) = Set (Map.filterWithKey (\x _ -> wanted x) tree)
takeWhileAntitone wanted set = fst (spanAntitone wanted set)
dropWhileAntitone unwanted set = snd (spanAntitone unwanted set)

partition :: (a -> Bool) -> Set a -> (Set a, Set a)
partition wanted set = (filter wanted set, filter (not . wanted) set)

split :: Ord a => a -> Set a -> (Set a, Set a)
split x set = case splitMember x set of (below, _, above) -> (below, above)

splitMember :: Ord a => a -> Set a -> (Set a, Bool, Set a)
splitMember x (Set tree) =
  case Map.splitLookup x tree of (below, found, above) -> (Set below, found == Just (), Set above)

-- * Mapping and folding

map :: Ord b => (a -> b) -> Set a -> Set b
map f (Set tree) = Set (Map.mapKeys f tree)

mapMonotonic :: (a -> b) -> Set a -> Set b
mapMonotonic f (Set tree) = Set (Map.mapKeysMonotonic f tree)

foldr, foldr', fold :: (a -> b -> b) -> b -> Set a -> b
foldr = Base.foldr
foldr' = Base.foldr'
fold = Base.foldr

foldl, foldl' :: (b -> a -> b) -> b -> Set a -> b
foldl = Base.foldl
foldl' = Base.foldl'

-- * The least and the greatest elements

lookupMin, lookupMax :: Set a -> Maybe a
lookupMin (Set tree) = fmap fst (Map.lookupMin tree)
lookupMax (Set tree) = fmap fst (Map.lookupMax tree)

findMin, findMax :: Set a -> a
findMin = leastMember
findMax = greatestMember

deleteMin, deleteMax :: Set a -> Set a
deleteMin (Set tree) = Set (Map.deleteMin tree)
deleteMax (Set tree) = Set (Map.deleteMax tree)

deleteFindMin, deleteFindMax :: Set a -> (a, Set a)
deleteFindMin set = (findMin set, deleteMin set)
deleteFindMax set = (findMax set, deleteMax set)

minView, maxView :: Set a -> Maybe (a, Set a)
minView (Set tree) = fmap (\((x, _), rest) -> (x, Set rest)) (Map.minViewWithKey tree)
maxView (Set tree) = fmap (\((x, _), rest) -> (x, Set rest)) (Map.maxViewWithKey tree)

-- * Lists and positions

toList, toAscList, toDescList, elems :: Set a -> [a]
toList = Base.toList
toAscList = toList
toDescList (Set tree) = fmap fst (Map.toDescList tree)
elems = toList

lookupIndex :: Ord a => a -> Set a -> Maybe Int
lookupIndex x (Set tree) = Map.lookupIndex x tree

findIndex :: Ord a => a -> Set a -> Int
findIndex x set = maybe (error "Set.findIndex: element is not in the set") id (lookupIndex x set)

elemAt :: Int -> Set a -> a
elemAt at (Set tree) = fst (Map.elemAt at tree)

take, drop, deleteAt :: Int -> Set a -> Set a
take count (Set tree) = Set (Map.take count tree)
drop count (Set tree) = Set (Map.drop count tree)
deleteAt at (Set tree) = Set (Map.deleteAt at tree)

splitAt :: Int -> Set a -> (Set a, Set a)
splitAt count set = (take count set, drop count set)

spanAntitone :: (a -> Bool) -> Set a -> (Set a, Set a)
spanAntitone wanted (Set tree) = case Map.spanAntitone wanted tree of (front, back) -> (Set front, Set back)

-- * The shape of the tree

splitRoot :: Set a -> [Set a]
splitRoot (Set tree) = fmap Set (Map.splitRoot tree)

valid :: Ord a => Set a -> Bool
valid (Set tree) = Map.valid tree

showTree :: Show a => Set a -> String
showTree = showTreeWith True False

showTreeWith :: Show a => Bool -> Bool -> Set a -> String
showTreeWith hanging wide (Set tree) = Debug.showTreeWith (\x _ -> show x) hanging wide tree
