-- Defines the functions on maps from `Int` that make values. This file is part of both Data.IntMap and
-- Data.IntMap.Strict.
-- Uses the imports of those modules, and their `_store`, which stores a value either lazily or strictly.

-- * Inserting and updating

singleton :: Key -> v -> IntMap v
singleton key v = _store (Tip key) v

alter :: (Maybe v -> Maybe v) -> Key -> IntMap v -> IntMap v
alter f key tree = alterAs _store f key tree

alterF :: Functor f => (Maybe v -> f (Maybe v)) -> Key -> IntMap v -> f (IntMap v)
alterF f key tree = fmap (\new -> alter (const new) key tree) (f (search key tree))

insert :: Key -> v -> IntMap v -> IntMap v
insert key v tree = _store (\new -> alterAs ($) (\_ -> Just new) key tree) v

insertWith :: (v -> v -> v) -> Key -> v -> IntMap v -> IntMap v
insertWith f key new tree = alter (Just . maybe new (f new)) key tree

insertWithKey :: (Key -> v -> v -> v) -> Key -> v -> IntMap v -> IntMap v
insertWithKey f key = insertWith (f key) key

insertLookupWithKey :: (Key -> v -> v -> v) -> Key -> v -> IntMap v -> (Maybe v, IntMap v)
insertLookupWithKey f key new tree = _store ((,) (search key tree)) (insertWithKey f key new tree)

adjust :: (v -> v) -> Key -> IntMap v -> IntMap v
adjust f = alter (fmap f)

adjustWithKey :: (Key -> v -> v) -> Key -> IntMap v -> IntMap v
adjustWithKey f key = adjust (f key) key

update :: (v -> Maybe v) -> Key -> IntMap v -> IntMap v
update f = alter (>>= f)

updateWithKey :: (Key -> v -> Maybe v) -> Key -> IntMap v -> IntMap v
updateWithKey f key = update (f key) key

-- Unlike its namesake in Data.Map, this gives the old value.
updateLookupWithKey :: (Key -> v -> Maybe v) -> Key -> IntMap v -> (Maybe v, IntMap v)
updateLookupWithKey f key tree = _store ((,) (search key tree)) (updateWithKey f key tree)

updateMinWithKey, updateMaxWithKey :: (Key -> v -> Maybe v) -> IntMap v -> IntMap v
updateMinWithKey f tree = updateWithKey f (maybe (error "updateMinWithKey Nil") fst (lookupMin tree)) tree
updateMaxWithKey f tree = updateWithKey f (maybe (error "updateMaxWithKey Nil") fst (lookupMax tree)) tree

updateMin, updateMax :: (v -> Maybe v) -> IntMap v -> IntMap v
updateMin f = updateMinWithKey (const f)
updateMax f = updateMaxWithKey (const f)

-- * Building maps

fromList, fromAscList, fromDistinctAscList :: [(Key, v)] -> IntMap v
fromList entries = Base.foldl' (\tree (key, v) -> insert key v tree) Nil entries
fromAscList = fromAscListWith const
fromDistinctAscList entries = fromAscendingAs _store entries

fromListWith, fromAscListWith :: (v -> v -> v) -> [(Key, v)] -> IntMap v
fromListWith f = fromListWithKey (const f)
fromAscListWith f = fromAscListWithKey (const f)

fromListWithKey, fromAscListWithKey :: (Key -> v -> v -> v) -> [(Key, v)] -> IntMap v
fromListWithKey f entries = Base.foldl' (\tree (key, v) -> insertWithKey f key v tree) Nil entries
fromAscListWithKey f entries = fromDistinctAscList (combineRuns _store f entries)

fromSet :: (Key -> v) -> IntSet -> IntMap v
fromSet f set = fromDistinctAscList (foldrMembers (\key later -> (key, f key) : later) [] set)

-- * Combining maps

mergeWithKey :: (Key -> a -> b -> Maybe c) -> (IntMap a -> IntMap c) -> (IntMap b -> IntMap c)
  -> IntMap a -> IntMap b -> IntMap c
mergeWithKey both = alignWith branch (\key v w -> tipAs _store key (both key v w))

unionWith :: (v -> v -> v) -> IntMap v -> IntMap v -> IntMap v
unionWith f = unionWithKey (const f)

unionWithKey :: (Key -> v -> v -> v) -> IntMap v -> IntMap v -> IntMap v
unionWithKey f a b = alignWith branch (\key v w -> singleton key (f key v w)) id id a b

unionsWith :: Foldable t => (v -> v -> v) -> t (IntMap v) -> IntMap v
unionsWith f trees = Base.foldl' (unionWith f) Nil trees

differenceWith :: (v -> w -> Maybe v) -> IntMap v -> IntMap w -> IntMap v
differenceWith f = differenceWithKey (const f)

differenceWithKey :: (Key -> v -> w -> Maybe v) -> IntMap v -> IntMap w -> IntMap v
differenceWithKey f a b = mergeWithKey f id (const Nil) a b

intersectionWith :: (a -> b -> c) -> IntMap a -> IntMap b -> IntMap c
intersectionWith f = intersectionWithKey (const f)

intersectionWithKey :: (Key -> a -> b -> c) -> IntMap a -> IntMap b -> IntMap c
intersectionWithKey f a b = alignWith branch (\key v w -> singleton key (f key v w)) (const Nil) (const Nil) a b

-- * Mapping

map :: (v -> w) -> IntMap v -> IntMap w
map f = mapWithKey (const f)

mapWithKey :: (Key -> v -> w) -> IntMap v -> IntMap w
mapWithKey f tree = replaceTips (\key v -> singleton key (f key v)) tree

mapMaybe :: (v -> Maybe w) -> IntMap v -> IntMap w
mapMaybe f = mapMaybeWithKey (const f)

mapMaybeWithKey :: (Key -> v -> Maybe w) -> IntMap v -> IntMap w
mapMaybeWithKey f tree = replaceTips (\key v -> tipAs _store key (f key v)) tree

mapEither :: (v -> Either a b) -> IntMap v -> (IntMap a, IntMap b)
mapEither f = mapEitherWithKey (const f)

mapEitherWithKey :: (Key -> v -> Either a b) -> IntMap v -> (IntMap a, IntMap b)
mapEitherWithKey f tree =
  let results = mapWithKey f tree
      !lefts = mapMaybe (either Just (const Nothing)) results
      !rights = mapMaybe (either (const Nothing) Just) results
  in (lefts, rights)

mapKeysWith :: (v -> v -> v) -> (Key -> Key) -> IntMap v -> IntMap v
mapKeysWith combine f tree = fromListWith combine [(f key, v) | (key, v) <- assocs tree]

traverseWithKey :: Applicative f => (Key -> v -> f w) -> IntMap v -> f (IntMap w)
traverseWithKey f tree = traverseTips (\key v -> fmap (singleton key) (f key v)) tree

traverseMaybeWithKey :: Applicative f => (Key -> v -> f (Maybe w)) -> IntMap v -> f (IntMap w)
traverseMaybeWithKey f tree = traverseTips (\key v -> fmap (tipAs _store key) (f key v)) tree

mapAccum :: (s -> v -> (s, w)) -> s -> IntMap v -> (s, IntMap w)
mapAccum f = mapAccumWithKey (\state _ v -> f state v)

mapAccumWithKey, mapAccumRWithKey :: (s -> Key -> v -> (s, w)) -> s -> IntMap v -> (s, IntMap w)
mapAccumWithKey f state (Bin pivot left right) =
  let (between, below) = mapAccumWithKey f state left
      (after, above) = mapAccumWithKey f between right
  in _store ((,) after) (Bin pivot below above)
mapAccumWithKey f state (Tip key v) = let (after, w) = f state key v in _store ((,) after) (singleton key w)
mapAccumWithKey _ state Nil = (state, Nil)
mapAccumRWithKey f state (Bin pivot left right) =
  let (between, above) = mapAccumRWithKey f state right
      (after, below) = mapAccumRWithKey f between left
  in _store ((,) after) (Bin pivot below above)
mapAccumRWithKey f state small = mapAccumWithKey f state small
