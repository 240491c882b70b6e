-- Defines the types `Map` and `Set`, their instances, and the algorithms on their trees. It is the inside of Data.Map
-- and Data.Set.
-- Uses Base and Data.Containers.Shared.
--
-- The trees are balanced by weight (Adams, "Efficient sets: a balancing act"). The weight of a tree is its size plus
-- one, and neither side of a node weighs more than three times as much as the other.

module Data.Map.Tree (module Data.Map.Tree) where

import Base
import Data.Containers.Shared

-- A node has its size, a key, a value, and the trees of the smaller and of the greater keys.
type role Map nominal _
data Map k v = Tip | Bin !Int !k v !(Map k v) !(Map k v)

newtype Set a = Set (Map a ())

size :: Map k v -> Int
size tree = case tree of { Tip -> 0; Bin count _ _ _ _ -> count }

-- * Keeping the balance

-- Makes a node whose sides are already in balance.
node :: k -> v -> Map k v -> Map k v -> Map k v
node k v left right = Bin (size left + size right + 1) k v left right

outweighs :: Map k v -> Map k v -> Bool
outweighs heavy light = size heavy + 1 > 3 * (size light + 1)

-- Makes a node whose sides were in balance before one of them gained or lost an element. If a side is too heavy, one
-- rotation moves its inner subtree across. If that subtree weighs at least twice as much as the outer one, this would
-- only tip the balance the other way, so a double rotation splits it between the sides.
balance :: k -> v -> Map k v -> Map k v -> Map k v
balance k v left right
  | outweighs right left, Bin _ rk rv inner outer <- right = case inner of
      Bin count ik iv a b | count + 1 >= 2 * (size outer + 1) -> node ik iv (node k v left a) (node rk rv b outer)
      _ -> node rk rv (node k v left inner) outer
  | outweighs left right, Bin _ lk lv outer inner <- left = case inner of
      Bin count ik iv a b | count + 1 >= 2 * (size outer + 1) -> node ik iv (node lk lv outer a) (node k v b right)
      _ -> node lk lv outer (node k v inner right)
  | otherwise = node k v left right

-- Makes a node whose sides have any sizes. It goes down the inner edge of the heavier side until it finds a subtree
-- that balances the lighter one, and restores the balance on the way back up.
link :: k -> v -> Map k v -> Map k v -> Map k v
link k v left right
  | outweighs right left, Bin _ rk rv inner outer <- right = balance rk rv (link k v left inner) outer
  | outweighs left right, Bin _ lk lv outer inner <- left = balance lk lv outer (link k v inner right)
  | otherwise = node k v left right

-- Joins two trees of any sizes, with no entry between them. Every key of the first is less than those of the second.
glue :: Map k v -> Map k v -> Map k v
glue left right = case minViewWithKey right of { Nothing -> left; Just ((k, v), rest) -> link k v left rest }

minViewWithKey, maxViewWithKey :: Map k v -> Maybe ((k, v), Map k v)
minViewWithKey Tip = Nothing
minViewWithKey (Bin _ k v left right) = case minViewWithKey left of
  Nothing -> Just ((k, v), right)
  Just (least, rest) -> let !tree = balance k v rest right in Just (least, tree)
maxViewWithKey Tip = Nothing
maxViewWithKey (Bin _ k v left right) = case maxViewWithKey right of
  Nothing -> Just ((k, v), left)
  Just (greatest, rest) -> let !tree = balance k v left rest in Just (greatest, tree)

-- * Searching, folding and splitting

-- These find the first and the last entry whose key passes a test. For `firstWhere`, the test must fail on the keys up
-- to some point and hold on the rest. For `lastWhere` it is the other way round.
firstWhere, lastWhere :: (k -> Bool) -> Map k v -> Maybe (k, v)
firstWhere test whole = go Nothing whole
  where go best tree =
          case tree of { Tip -> best; Bin _ k v left right -> if test k then go (Just (k, v)) left else go best right }
lastWhere test whole = go Nothing whole
  where go best tree =
          case tree of { Tip -> best; Bin _ k v left right -> if test k then go (Just (k, v)) right else go best left }

foldrWithKey :: (k -> v -> b -> b) -> b -> Map k v -> b
foldrWithKey f end whole = go whole end
  where go tree later = case tree of { Tip -> later; Bin _ k v left right -> go left (f k v (go right later)) }

foldlWithKey, foldlWithKey' :: (b -> k -> v -> b) -> b -> Map k v -> b
foldlWithKey f start whole = go start whole
  where go earlier tree = case tree of { Tip -> earlier; Bin _ k v left right -> go (f (go earlier left) k v) right }
foldlWithKey' f start whole = go start whole
  where go !earlier tree =
          case tree of
            Tip -> earlier
            Bin _ k v left right -> let !total = go earlier left in go (f total k v) right

foldrWithKey' :: (k -> v -> b -> b) -> b -> Map k v -> b
foldrWithKey' f end whole = go whole end
  where
    go Tip !later = later
    go (Bin _ k v left right) later = let !total = go right later in go left (f k v total)

assocs :: Map k v -> [(k, v)]
assocs tree = foldrWithKey (\k v later -> (k, v) : later) [] tree

splitLookup :: Ord k => k -> Map k v -> (Map k v, Maybe v, Map k v)
splitLookup !_ Tip = (Tip, Nothing, Tip)
splitLookup key (Bin _ k v left right) = case compare key k of
  LT -> case splitLookup key left of (below, found, above) -> let !rest = link k v above right in (below, found, rest)
  GT -> case splitLookup key right of (below, found, above) -> let !rest = link k v left below in (rest, found, above)
  EQ -> (left, Just v, right)

-- * Making values

alterAs :: Ord k => Storing -> (Maybe v -> Maybe v) -> k -> Map k v -> Map k v
alterAs store f !key whole = go whole
  where
    go Tip = maybe Tip (store (\new -> Bin 1 key new Tip Tip)) (f Nothing)
    go (Bin count k v left right) = case compare key k of
      LT -> balance k v (go left) right
      GT -> balance k v left (go right)
      EQ -> maybe (glue left right) (store (\new -> Bin count key new left right)) (f (Just v))

-- Builds a tree in linear time from entries whose keys rise. Each round makes a right side as large as the tree so far.
fromAscendingAs :: Storing -> [(k, v)] -> Map k v
fromAscendingAs store = grow Tip
  where
    grow !tree [] = tree
    grow tree entries = case attach tree entries of (larger, rest) -> grow larger rest
    attach left [] = (left, [])
    attach left ((k, v) : entries) = case fill (size left) entries of
      (right, rest) -> let !tree = store (link k) v left right in (tree, rest)
    fill 0 entries = (Tip, entries)
    fill count entries = case fill (quot count 2) entries of (left, rest) -> attach left rest

fromEntries :: Ord k => [(k, v)] -> Map k v
fromEntries entries = foldl' (\tree (k, v) -> alterAs ($) (\_ -> Just v) k tree) Tip entries

traverseAs :: Applicative f => Storing -> (k -> v -> f w) -> Map k v -> f (Map k w)
traverseAs store f whole = go whole
  where
    go Tip = pure Tip
    go (Bin count k v left right) = liftA2 (\l w r -> store (Bin count k) w l r) (go left) (f k v) <*> go right

traverseMaybeAs :: Applicative f => Storing -> (k -> v -> f (Maybe w)) -> Map k v -> f (Map k w)
traverseMaybeAs store f whole = go whole
  where
    go Tip = pure Tip
    go (Bin _ k v left right) = liftA2 (\l kept -> maybe glue (store (link k)) kept l) (go left) (f k v) <*> go right

mapMaybeAs :: Storing -> (k -> v -> Maybe w) -> Map k v -> Map k w
mapMaybeAs store f whole = go whole
  where
    go Tip = Tip
    go (Bin _ k v left right) = maybe glue (store (link k)) (f k v) (go left) (go right)

-- Merges two maps, by splitting the second at the root of the first and merging the halves. `both` combines the values
-- of a key that is in both. The keys that only one map has go to `onlyLeft` or `onlyRight`, in whole subtrees where
-- that is possible.
mergeAs :: Ord k
  => Storing -> (k -> a -> b -> Maybe c) -> (Map k a -> Map k c) -> (Map k b -> Map k c)
  -> Map k a -> Map k b -> Map k c
mergeAs store both onlyLeft onlyRight = go
  where
    go Tip other = onlyRight other
    go own Tip = onlyLeft own
    go (Bin _ k v left right) other = case splitLookup k other of
      (below, Just w, above) -> maybe glue (store (link k)) (both k v w) (go left below) (go right above)
      (below, Nothing, above) -> case onlyLeft (Bin 1 k v Tip Tip) of
        Tip -> glue (go left below) (go right above)
        Bin _ _ kept _ _ -> link k kept (go left below) (go right above)

-- * Instances

leastMember, greatestMember :: Set a -> a
leastMember (Set tree) =
  maybe (error "Set.findMin: empty set has no minimal element") fst (firstWhere (const True) tree)
greatestMember (Set tree) =
  maybe (error "Set.findMax: empty set has no maximal element") fst (lastWhere (const True) tree)

instance (Eq k, Eq v) => Eq (Map k v) where a == b = size a == size b && assocs a == assocs b
instance (Ord k, Ord v) => Ord (Map k v) where compare a b = compare (assocs a) (assocs b)
instance (Show k, Show v) => Show (Map k v) where showsPrec level tree = showsFromList level (shows (assocs tree))
instance (Ord k, Read k, Read v) => Read (Map k v) where readsPrec = readsFromList fromEntries reads
instance Ord k => Semigroup (Map k v) where
  a <> b = mergeAs ($) (\_ v _ -> Just v) id id a b
  stimes = timesIdempotent
instance Ord k => Monoid (Map k v) where mempty = Tip
instance Functor (Map k) where
  fmap _ Tip = Tip
  fmap f (Bin count k v left right) = Bin count k (f v) (fmap f left) (fmap f right)
instance Foldable (Map k) where
  foldr f end tree = foldrWithKey (const f) end tree
  foldl' f start tree = foldlWithKey' (\total _ v -> f total v) start tree
  length = size
instance Traversable (Map k) where traverse f tree = traverseAs ($) (const f) tree

instance Eq a => Eq (Set a) where a == b = length a == length b && toList a == toList b
instance Ord a => Ord (Set a) where compare a b = compare (toList a) (toList b)
instance Show a => Show (Set a) where showsPrec level set = showsFromList level (shows (toList set))
instance (Ord a, Read a) => Read (Set a) where
  readsPrec = readsFromList (\list -> Set (fromEntries [(x, ()) | x <- list])) reads
instance Ord a => Semigroup (Set a) where
  Set a <> Set b = Set (a <> b)
  stimes = timesIdempotent
instance Ord a => Monoid (Set a) where mempty = Set Tip
instance Foldable Set where
  foldr f end (Set tree) = foldrWithKey (\k _ -> f k) end tree
  foldl' f start (Set tree) = foldlWithKey' (\total k _ -> f total k) start tree
  length (Set tree) = size tree
  minimum = leastMember
  maximum = greatestMember
