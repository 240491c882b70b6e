-- Defines the type `IntMap`, its instances, and the algorithms on its trees. It is the inside of Data.IntMap and
-- Data.IntSet.
-- Uses Base and Data.Containers.Shared.
--
-- The trees are big-endian Patricia trees (Okasaki and Gill, "Fast Mergeable Integer Maps"). The keys of a node agree
-- in all the bits above one, which tells its sides apart. Both facts are kept in one number, the node's pivot: the
-- least key that its right side could hold. The lowest set bit of a pivot is the branching bit, and the bits above it
-- are the common prefix. A node that branches on the sign has the pivot 0, so its negative keys are on the left, and
-- every tree is a search tree in the order of `Int`.

module Data.IntMap.Tree (module Data.IntMap.Tree) where

import Base
import Data.Containers.Shared

type Key = Int

-- A `Bin` has its pivot and two sides, neither of which is `Nil`.
data IntMap v = Nil | Tip !Key v | Bin !Key !(IntMap v) !(IntMap v)

-- * Pivots

-- Tells whether a key has the prefix of a pivot.
covers :: Key -> Key -> Bool
covers pivot key = xor pivot key .&. xor pivot (negate pivot) == 0

-- A node has a greater height than every node below it. The greatest is 64, which the pivot 0 has.
height :: Key -> Int
height = trailingZerosInt

-- Gives the pivot of the node that separates two different keys.
pivotBetween :: Key -> Key -> Key
pivotBetween a b = max a b .&. leftInt (-1) (63 - leadingZerosInt (xor a b))

-- Gives a key that has the prefix of a tree that is not empty.
anchor :: IntMap v -> Key
anchor tree = case tree of { Bin pivot _ _ -> pivot; Tip k _ -> k; Nil -> 0 }

-- Tells whether all of a tree belongs on one side of a pivot's node.
fitsUnder :: IntMap v -> Key -> Bool
fitsUnder (Bin own _ _) pivot = height own < height pivot && covers pivot own
fitsUnder tree pivot = covers pivot (anchor tree)

-- * Building

-- Makes a node whose sides may be empty.
branch :: Key -> IntMap v -> IntMap v -> IntMap v
branch !_ Nil !right = right
branch _ left Nil = left
branch pivot left right = Bin pivot left right

-- Makes a tree that has at most one entry.
tipAs :: Storing -> Key -> Maybe v -> IntMap v
tipAs store k = maybe Nil (store (Tip k))

-- Adds an entry to a tree whose prefix the key does not have.
graft :: Key -> IntMap v -> v -> IntMap v
graft key Nil v = Tip key v
graft key tree v = if key < pivot then Bin pivot (Tip key v) tree else Bin pivot tree (Tip key v)
  where pivot = pivotBetween key (anchor tree)

alterAs :: Storing -> (Maybe v -> Maybe v) -> Key -> IntMap v -> IntMap v
alterAs store f !key whole = go whole
  where
    go (Bin pivot left right) | covers pivot key =
      if key < pivot then branch pivot (go left) right else branch pivot left (go right)
    go (Tip k v) | k == key = tipAs store k (f (Just v))
    go other = maybe other (store (graft key other)) (f Nothing)

-- Builds a tree in linear time from entries whose keys rise. It works like a parser of operators, in which the height
-- of the pivot between two keys says how loosely they are bound.
fromAscendingAs :: Storing -> [(Key, v)] -> IntMap v
fromAscendingAs _ [] = Nil
fromAscendingAs store ((firstKey, firstValue) : others) = fst (extend maxBound (store (Tip firstKey) firstValue) others)
  where
    extend !limit !tree ((k, v) : rest) | pivot <- pivotBetween (anchor tree) k, height pivot < limit =
      case extend (height pivot) (store (Tip k) v) rest of (right, later) -> extend limit (Bin pivot tree right) later
    extend _ tree rest = (tree, rest)

fromEntries :: [(Key, v)] -> IntMap v
fromEntries entries = foldl' (\tree (k, v) -> alterAs ($) (\_ -> Just v) k tree) Nil entries

-- * Searching and splitting

-- The prefix is not tested on the way down, since the key of the leaf decides.
search :: Key -> IntMap v -> Maybe v
search !key (Bin pivot left right) = search key (if key < pivot then left else right)
search key (Tip k v) | k == key = Just v
search _ _ = Nothing

lookupMin, lookupMax :: IntMap v -> Maybe (Key, v)
lookupMin tree = case tree of { Nil -> Nothing; Tip k v -> Just (k, v); Bin _ left _ -> lookupMin left }
lookupMax tree = case tree of { Nil -> Nothing; Tip k v -> Just (k, v); Bin _ _ right -> lookupMax right }

lookupLE, lookupGE :: Key -> IntMap v -> Maybe (Key, v)
lookupLE !key whole = go Nil whole
  where
    go !before (Bin pivot left right) | covers pivot key = if key < pivot then go before left else go left right
    go before tree = lookupMax (if anchor tree <= key then tree else before)
lookupGE !key whole = go Nil whole
  where
    go !after (Bin pivot left right) | covers pivot key = if key < pivot then go right left else go after right
    go after tree = lookupMin (if anchor tree >= key then tree else after)

lookupLT, lookupGT :: Key -> IntMap v -> Maybe (Key, v)
lookupLT key tree = if key == minBound then Nothing else lookupLE (key - 1) tree
lookupGT key tree = if key == maxBound then Nothing else lookupGE (key + 1) tree

splitLookup :: Key -> IntMap v -> (IntMap v, Maybe v, IntMap v)
splitLookup !key (Bin pivot left right)
  | covers pivot key, key < pivot, (below, found, above) <- splitLookup key left =
      let !rest = branch pivot above right in (below, found, rest)
  | covers pivot key, (below, found, above) <- splitLookup key right =
      let !rest = branch pivot left below in (rest, found, above)
splitLookup key (Tip k v) | k == key = (Nil, Just v, Nil)
splitLookup key tree = if anchor tree < key then (tree, Nothing, Nil) else (Nil, Nothing, tree)

splitRoot :: IntMap v -> [IntMap v]
splitRoot tree = case tree of { Nil -> []; Tip _ _ -> [tree]; Bin _ left right -> [left, right] }

-- * Folding and mapping

foldrWithKey, foldrWithKey' :: (Key -> v -> b -> b) -> b -> IntMap v -> b
foldrWithKey f end whole = go whole end
  where go tree later = case tree of { Nil -> later; Tip k v -> f k v later; Bin _ l r -> go l (go r later) }
foldrWithKey' f end whole = go whole end
  where go tree !later = case tree of { Nil -> later; Tip k v -> f k v later; Bin _ l r -> go l (go r later) }

foldlWithKey, foldlWithKey' :: (b -> Key -> v -> b) -> b -> IntMap v -> b
foldlWithKey f start whole = go start whole
  where go earlier tree = case tree of { Nil -> earlier; Tip k v -> f earlier k v; Bin _ l r -> go (go earlier l) r }
foldlWithKey' f start whole = go start whole
  where go !earlier tree = case tree of { Nil -> earlier; Tip k v -> f earlier k v; Bin _ l r -> go (go earlier l) r }

assocs :: IntMap v -> [(Key, v)]
assocs tree = foldrWithKey (\k v later -> (k, v) : later) [] tree

-- Replaces each entry by a tree that is empty or has the same key.
replaceTips :: (Key -> v -> IntMap w) -> IntMap v -> IntMap w
replaceTips f whole = go whole
  where go tree = case tree of { Nil -> Nil; Tip k v -> f k v; Bin pivot l r -> branch pivot (go l) (go r) }

traverseTips :: Applicative f => (Key -> v -> f (IntMap w)) -> IntMap v -> f (IntMap w)
traverseTips f whole = go whole
  where
    go Nil = pure Nil
    go (Tip k v) = f k v
    go (Bin pivot left right) = liftA2 (branch pivot) (go left) (go right)

-- * Merging

-- Folds two trees together. `both` takes the values of a key that is in both, and the subtrees that only one has go
-- whole to `onlyLeft` or `onlyRight`. `combine` takes a pivot and the results from below and from above it.
alignWith :: (Key -> r -> r -> r) -> (Key -> a -> b -> r) -> (IntMap a -> r) -> (IntMap b -> r)
  -> IntMap a -> IntMap b -> r
alignWith combine both onlyLeft onlyRight = go
  where
    go Nil !b = onlyRight b
    go a Nil = onlyLeft a
    go (Tip k v) (Tip j w) | k == j = both k v w
    go (Bin pivot left right) (Bin other below above) | pivot == other = combine pivot (go left below) (go right above)
    go (Bin pivot left right) b | b `fitsUnder` pivot =
      if anchor b < pivot
        then combine pivot (go left b) (onlyLeft right)
        else combine pivot (onlyLeft left) (go right b)
    go a (Bin pivot left right) | a `fitsUnder` pivot =
      if anchor a < pivot
        then combine pivot (go a left) (onlyRight right)
        else combine pivot (onlyRight left) (go a right)
    go a b =
      let !pivot = pivotBetween (anchor a) (anchor b)
      in if anchor a < pivot then combine pivot (onlyLeft a) (onlyRight b) else combine pivot (onlyRight b) (onlyLeft a)

-- Tells whether `both` holds for each key that two trees share, and `onlyLeft` for the rest of the first tree.
alignAll :: (a -> b -> Bool) -> (IntMap a -> Bool) -> IntMap a -> IntMap b -> Bool
alignAll both onlyLeft a b = alignWith (const (&&)) (const both) onlyLeft (const True) a b

-- * Instances

-- The keys of a tree decide its shape.
equalBy :: (v -> w -> Bool) -> IntMap v -> IntMap w -> Bool
equalBy same = go
  where
    go (Bin pivot left right) (Bin other below above) = pivot == other && go left below && go right above
    go (Tip k v) (Tip j w) = k == j && same v w
    go a b = null a && null b

instance Eq v => Eq (IntMap v) where (==) = equalBy (==)
instance Ord v => Ord (IntMap v) where compare a b = compare (assocs a) (assocs b)
instance Show v => Show (IntMap v) where showsPrec level tree = showsFromList level (shows (assocs tree))
instance Read v => Read (IntMap v) where readsPrec = readsFromList fromEntries reads
instance Semigroup (IntMap v) where
  a <> b = alignWith branch (\k v _ -> Tip k v) id id a b
  stimes = timesIdempotent
instance Monoid (IntMap v) where
  mempty = Nil
  mconcat trees = foldl' (<>) Nil trees
instance Functor IntMap where fmap f tree = replaceTips (\k v -> Tip k (f v)) tree
instance Foldable IntMap where
  foldr f end tree = foldrWithKey (const f) end tree
  foldr' f end tree = foldrWithKey' (const f) end tree
  foldl f start tree = foldlWithKey (\total _ v -> f total v) start tree
  foldl' f start tree = foldlWithKey' (\total _ v -> f total v) start tree
  null tree = case tree of { Nil -> True; _ -> False }
instance Traversable IntMap where traverse f tree = traverseTips (\k v -> fmap (Tip k) (f v)) tree
