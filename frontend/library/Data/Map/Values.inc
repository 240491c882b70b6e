-- Defines the functions on maps that make values. This file is part of both Data.Map and Data.Map.Strict.
-- Uses the imports of those modules, and their `_store`, which stores a value either lazily or strictly.

-- * Inserting and updating

singleton :: k -> v -> Map k v
singleton k v = _store (\own -> Bin 1 k own Tip Tip) v

alter :: Ord k => (Maybe v -> Maybe v) -> k -> Map k v -> Map k v
alter f key tree = alterAs _store f key tree

alterF :: (Functor f, Ord k) => (Maybe v -> f (Maybe v)) -> k -> Map k v -> f (Map k v)
alterF f key tree = fmap (\new -> alter (const new) key tree) (f (lookup key tree))

insert :: Ord k => k -> v -> Map k v -> Map k v
insert key new tree = alter (\_ -> Just new) key tree

insertWith :: Ord k => (v -> v -> v) -> k -> v -> Map k v -> Map k v
insertWith f key new tree =
  alter (\found -> case found of { Nothing -> Just new; Just old -> Just (f new old) }) key tree

insertWithKey :: Ord k => (k -> v -> v -> v) -> k -> v -> Map k v -> Map k v
insertWithKey f key new tree = insertWith (f key) key new tree

insertLookupWithKey :: Ord k => (k -> v -> v -> v) -> k -> v -> Map k v -> (Maybe v, Map k v)
insertLookupWithKey f key new tree = (lookup key tree, insertWithKey f key new tree)

adjust :: Ord k => (v -> v) -> k -> Map k v -> Map k v
adjust f key tree = alter (fmap f) key tree

adjustWithKey :: Ord k => (k -> v -> v) -> k -> Map k v -> Map k v
adjustWithKey f key tree = adjust (f key) key tree

update :: Ord k => (v -> Maybe v) -> k -> Map k v -> Map k v
update f key tree = alter (>>= f) key tree

updateWithKey :: Ord k => (k -> v -> Maybe v) -> k -> Map k v -> Map k v
updateWithKey f key tree = update (f key) key tree

-- * Building maps

fromList :: Ord k => [(k, v)] -> Map k v
fromList entries = Base.foldl' (\tree (k, v) -> insert k v tree) Tip entries

fromListWith :: Ord k => (v -> v -> v) -> [(k, v)] -> Map k v
fromListWith f entries = fromListWithKey (const f) entries

fromListWithKey :: Ord k => (k -> v -> v -> v) -> [(k, v)] -> Map k v
fromListWithKey f entries = Base.foldl' (\tree (k, v) -> insertWithKey f k v tree) Tip entries

fromDistinctAscList, fromDistinctDescList :: [(k, v)] -> Map k v
fromDistinctAscList entries = fromAscendingAs _store entries
fromDistinctDescList entries = fromDistinctAscList (reverse entries)

fromAscList, fromDescList :: Eq k => [(k, v)] -> Map k v
fromAscList = fromAscListWith const
fromDescList = fromDescListWith const

fromAscListWith, fromDescListWith :: Eq k => (v -> v -> v) -> [(k, v)] -> Map k v
fromAscListWith f = fromAscListWithKey (const f)
fromDescListWith f = fromDescListWithKey (const f)

fromAscListWithKey, fromDescListWithKey :: Eq k => (k -> v -> v -> v) -> [(k, v)] -> Map k v
fromAscListWithKey f entries = fromDistinctAscList (combineRuns _store f entries)
fromDescListWithKey f entries = fromDistinctDescList (combineRuns _store f entries)

fromSet :: (k -> v) -> Set k -> Map k v
fromSet f (Set tree) = mapWithKey (\k _ -> f k) tree

-- * Combining maps

mergeWithKey :: Ord k
  => (k -> a -> b -> Maybe c) -> (Map k a -> Map k c) -> (Map k b -> Map k c) -> Map k a -> Map k b -> Map k c
mergeWithKey both onlyLeft onlyRight = mergeAs _store both onlyLeft onlyRight

unionWith :: Ord k => (v -> v -> v) -> Map k v -> Map k v -> Map k v
unionWith f a b = unionWithKey (const f) a b

unionWithKey :: Ord k => (k -> v -> v -> v) -> Map k v -> Map k v -> Map k v
unionWithKey f a b = mergeWithKey (\k v w -> Just (f k v w)) id id a b

unionsWith :: (Foldable t, Ord k) => (v -> v -> v) -> t (Map k v) -> Map k v
unionsWith f trees = Base.foldl' (unionWith f) Tip trees

differenceWith :: Ord k => (v -> w -> Maybe v) -> Map k v -> Map k w -> Map k v
differenceWith f a b = differenceWithKey (const f) a b

intersectionWith :: Ord k => (a -> b -> c) -> Map k a -> Map k b -> Map k c
intersectionWith f a b = intersectionWithKey (const f) a b

intersectionWithKey :: Ord k => (k -> a -> b -> c) -> Map k a -> Map k b -> Map k c
intersectionWithKey f a b = mergeWithKey (\k v w -> Just (f k v w)) (const Tip) (const Tip) a b

-- * Mapping

map :: (v -> w) -> Map k v -> Map k w
map f tree = mapWithKey (const f) tree

mapWithKey :: (k -> v -> w) -> Map k v -> Map k w
mapWithKey f tree = mapMaybeWithKey (\k v -> Just (f k v)) tree

mapMaybe :: (v -> Maybe w) -> Map k v -> Map k w
mapMaybe f tree = mapMaybeWithKey (const f) tree

mapMaybeWithKey :: (k -> v -> Maybe w) -> Map k v -> Map k w
mapMaybeWithKey f tree = mapMaybeAs _store f tree

traverseWithKey :: Applicative f => (k -> v -> f w) -> Map k v -> f (Map k w)
traverseWithKey f tree = traverseAs _store f tree

traverseMaybeWithKey :: Applicative f => (k -> v -> f (Maybe w)) -> Map k v -> f (Map k w)
traverseMaybeWithKey f tree = traverseMaybeAs _store f tree

mapEither :: (v -> Either a b) -> Map k v -> (Map k a, Map k b)
mapEither f tree = (mapMaybe (either Just (const Nothing) . f) tree, mapMaybe (either (const Nothing) Just . f) tree)

-- The `map id` passes each new value through `_store`.
mapAccum :: (s -> v -> (s, w)) -> s -> Map k v -> (s, Map k w)
mapAccum f start tree = fmap (map id) (mapAccumL f start tree)

mapKeysWith :: Ord j => (v -> v -> v) -> (k -> j) -> Map k v -> Map j v
mapKeysWith combine f tree = fromListWith combine [(f k, v) | (k, v) <- assocs tree]

mapAccumWithKey, mapAccumRWithKey :: (s -> k -> v -> (s, w)) -> s -> Map k v -> (s, Map k w)
mapAccumWithKey f start tree = mapAccum (\s (k, v) -> f s k v) start (mapWithKey (,) tree)
mapAccumRWithKey f start tree = fmap (map id) (mapAccumR (\s (k, v) -> f s k v) start (mapWithKey (,) tree))

mapEitherWithKey :: (k -> v -> Either a b) -> Map k v -> (Map k a, Map k b)
mapEitherWithKey f tree = mapEither id (mapWithKey f tree)

-- * Other updates

differenceWithKey :: Ord k => (k -> v -> w -> Maybe v) -> Map k v -> Map k w -> Map k v
differenceWithKey f a b = mergeWithKey f id (const Tip) a b

-- This gives the new value, or the old one if the entry was deleted.
updateLookupWithKey :: Ord k => (k -> v -> Maybe v) -> k -> Map k v -> (Maybe v, Map k v)
updateLookupWithKey f key tree = (lookup key updated <|> lookup key tree, updated)
  where updated = updateWithKey f key tree

updateAt :: (k -> v -> Maybe v) -> Int -> Map k v -> Map k v
updateAt f at tree = maybe glue (_store (link k)) (f k v) (take at tree) (drop (at + 1) tree)
  where (k, v) = elemAt at tree

updateMinWithKey, updateMaxWithKey :: (k -> v -> Maybe v) -> Map k v -> Map k v
updateMinWithKey f tree = if null tree then tree else updateAt f 0 tree
updateMaxWithKey f tree = if null tree then tree else updateAt f (size tree - 1) tree

updateMin, updateMax :: (v -> Maybe v) -> Map k v -> Map k v
updateMin f = updateMinWithKey (const f)
updateMax f = updateMaxWithKey (const f)
