-- Defines the functions on a lazy packed string, which is a list of strict chunks, none of them empty. This file is
-- part of Packed.LazyText and Packed.LazyByteString, and mirrors Strict.inc.
-- Uses their `Empty` and `Chunk`, and the module of their chunks, which they import as `Strict`.

type Size = Int64

instance Eq Packed where a == b = compare a b == EQ

instance Ord Packed where
  compare Empty other = if null other then EQ else LT
  compare _ Empty = GT
  compare (Chunk a as) (Chunk b bs) =
    let n = min (Strict.size a) (Strict.size b)
    in compare (Strict.takeBytes n a) (Strict.takeBytes n b)
         `thenCompare` compare (chunk (Strict.dropBytes n a) as) (chunk (Strict.dropBytes n b) bs)

-- * Chunks

empty :: Packed
empty = Empty

null :: Packed -> Bool
null whole = case whole of { Empty -> True; Chunk _ _ -> False }

-- Puts a chunk in front, unless it is empty.
chunk :: Strict.Packed -> Packed -> Packed
chunk first rest = if Strict.null first then rest else Chunk first rest

foldrChunks :: (Strict.Packed -> a -> a) -> a -> Packed -> a
foldrChunks f final whole = go whole where go rest = case rest of { Empty -> final; Chunk c cs -> f c (go cs) }

foldlChunks :: (a -> Strict.Packed -> a) -> a -> Packed -> a
foldlChunks f first whole = go first whole
  where go !total rest = case rest of { Empty -> total; Chunk c cs -> go (f total c) cs }

mapChunks :: (Strict.Packed -> Strict.Packed) -> Packed -> Packed
mapChunks f whole = foldrChunks (chunk . f) Empty whole

fromChunks :: [Strict.Packed] -> Packed
fromChunks chunks = foldrList chunk Empty chunks

toChunks :: Packed -> [Strict.Packed]
toChunks whole = foldrChunks (:) [] whole

fromStrict :: Strict.Packed -> Packed
fromStrict only = chunk only Empty

toStrict :: Packed -> Strict.Packed
toStrict whole = Strict.concat (toChunks whole)

-- * Prefixes and suffixes

length :: Packed -> Int64
length whole = foldlChunks (\total c -> total + lengthOfChunk c) 0 whole

lengthOfChunk :: Strict.Packed -> Int64
lengthOfChunk c = fromIntegral (Strict.length c)

-- These count in bytes, and may cut a character, as long as the parts are only compared.
size :: Packed -> Int
size whole = foldlChunks (\total c -> total + Strict.size c) 0 whole

takeBytes, dropBytes :: Int -> Packed -> Packed
takeBytes n whole
  | n > 0, Chunk c cs <- whole =
      if n < Strict.size c then Chunk (Strict.takeBytes n c) Empty else Chunk c (takeBytes (n - Strict.size c) cs)
  | otherwise = Empty
dropBytes n whole
  | n > 0, Chunk c cs <- whole =
      if n < Strict.size c then Chunk (Strict.dropBytes n c) cs else dropBytes (n - Strict.size c) cs
  | otherwise = whole

splitAt :: Int64 -> Packed -> (Packed, Packed)
splitAt n whole
  | n > 0, Chunk c cs <- whole = case Strict.splitAt (fromIntegral n) c of
      (front, back) | Strict.null back -> inFront c (splitAt (n - lengthOfChunk c) cs)
                    | otherwise -> (Chunk front Empty, Chunk back cs)
  | otherwise = (Empty, whole)

-- Adds a chunk to the first of two parts, without looking for the place where they are split.
inFront :: Strict.Packed -> (Packed, Packed) -> (Packed, Packed)
inFront c parts = let (front, back) = parts in (Chunk c front, back)

take, drop, takeEnd, dropEnd :: Int64 -> Packed -> Packed
take n whole = fst (splitAt n whole)
drop n whole
  | n > 0, Chunk c cs <- whole =
      let back = Strict.drop (fromIntegral n) c
      in if Strict.null back then drop (n - lengthOfChunk c) cs else Chunk back cs
  | otherwise = whole
-- These two follow a second position that is `n` elements ahead, and so keep no more than that in memory.
takeEnd n whole = foldlChunks (\behind c -> drop (lengthOfChunk c) behind) whole (drop n whole)
dropEnd n whole = go whole (drop n whole)
  where
    go _ Empty = Empty
    go behind (Chunk c cs) = case splitAt (lengthOfChunk c) behind of (front, back) -> append front (go back cs)

inits :: Packed -> [Packed]
inits whole = Empty : foldrChunks extend [] whole
  where extend c later = Base.map fromStrict (Base.tail (Strict.inits c)) ++ Base.map (Chunk c) later

unconsCode :: Packed -> Maybe (Int, Packed)
{-# INLINE unconsCode #-}
unconsCode whole
  | Chunk c cs <- whole, Just (code, rest) <- Strict.unconsCode c = Just (code, chunk rest cs)
  | otherwise = Nothing

lastCode :: Packed -> Int
lastCode whole = if null whole then emptyInput "last" else Strict.lastCode (Base.last (toChunks whole))

-- * Joining and repeating

append :: Packed -> Packed -> Packed
append front back = foldrChunks Chunk back front

concat :: [Packed] -> Packed
concat parts = foldrList append Empty parts

copy, reverse, cycle :: Packed -> Packed
copy whole = mapChunks Strict.copy whole
reverse whole = foldlChunks (\later c -> Chunk (Strict.reverse c) later) Empty whole
cycle whole = if null whole then emptyInput "cycle" else let looped = append whole looped in looped

-- A short string is repeated within one chunk, which is then shared.
times :: Int64 -> Packed -> Packed
times n part
  | n <= 0 || null part = Empty
  | Chunk c Empty <- part = inBlocks c (max 1 (quot largeChunk (Strict.size c)))
  | otherwise = concat (Base.replicate (fromIntegral n) part)
  where
    inBlocks c each = case quotRem (fromIntegral n) each of
      (blocks, left) -> fromChunks (Strict.times left c : Base.replicate blocks (Strict.times each c))

-- * Making strings from codes

singletonCode :: Int -> Packed
singletonCode code = Chunk (Strict.singletonCode code) Empty

unfoldCodes :: (s -> Maybe (Int, s)) -> s -> Packed
{-# INLINE unfoldCodes #-}
unfoldCodes step first = go smallChunk first
  where
    go count seed = case Strict.unfoldUpTo count count step seed of
      (c, next) -> chunk c (maybe Empty (go (min largeChunk (2 * count))) next)

mapAccumCodes :: (a -> Int -> (a, Int)) -> a -> Packed -> (a, Packed)
{-# INLINE mapAccumCodes #-}
mapAccumCodes f first whole = go first whole
  where
    go state Empty = (state, Empty)
    go state (Chunk c cs) = case Strict.mapAccumCodes f state c of
      (next, mapped) -> let (final, rest) = go next cs in (final, Chunk mapped rest)

mapCodes :: (Int -> Int) -> Packed -> Packed
{-# INLINE mapCodes #-}
mapCodes f whole = mapChunks (Strict.mapCodes f) whole

filterCodes :: (Int -> Bool) -> Packed -> Packed
{-# INLINE filterCodes #-}
filterCodes wanted whole = mapChunks (Strict.filterCodes wanted) whole

-- * Folding

foldrCodes :: (Int -> a -> a) -> a -> Packed -> a
{-# INLINE foldrCodes #-}
foldrCodes f final whole = foldrChunks (\c later -> Strict.foldrCodes f later c) final whole

foldlCodes, foldlCodes' :: (a -> Int -> a) -> a -> Packed -> a
{-# INLINE foldlCodes #-}
foldlCodes f first whole = foldlList (Strict.foldlCodes f) first (toChunks whole)
{-# INLINE foldlCodes' #-}
foldlCodes' f first whole = foldlChunks (Strict.foldlCodes' f) first whole

-- * Searching

-- Splits at the first place where a function splits a chunk.
splitChunks :: (Strict.Packed -> (Strict.Packed, Strict.Packed)) -> Packed -> (Packed, Packed)
{-# INLINE splitChunks #-}
splitChunks splitChunk whole = go whole
  where
    go Empty = (Empty, Empty)
    go (Chunk c cs) = case splitChunk c of
      (front, back) | Strict.null back -> inFront c (go cs)
                    | otherwise -> let !first = fromStrict front in (first, Chunk back cs)

spanCodes :: (Int -> Bool) -> Packed -> (Packed, Packed)
{-# INLINE spanCodes #-}
spanCodes passes whole = splitChunks (Strict.spanCodes passes) whole

dropWhileCodes, takeWhileEndCodes, dropWhileEndCodes :: (Int -> Bool) -> Packed -> Packed
{-# INLINE dropWhileCodes #-}
dropWhileCodes passes whole = go whole
  where
    go Empty = Empty
    go (Chunk c cs) =
      let rest = Strict.dropWhileCodes passes c in if Strict.null rest then go cs else Chunk rest cs
takeWhileEndCodes passes whole = fromChunks (Base.reverse (foldlChunks extend [] whole))
  where
    extend earlier c =
      let !suffix = Strict.takeWhileEndCodes passes c
      in if Strict.size suffix < Strict.size c then [suffix] else c : earlier
dropWhileEndCodes passes whole = foldrChunks extend Empty whole
  where
    extend c later = case Strict.splitBytes (Strict.suffixStart passes c) c of
      (kept, suffix) -> chunk kept (if null later then Empty else chunk suffix later)

breakAtByte :: Int -> Packed -> (Packed, Packed)
breakAtByte byte whole = splitChunks (Strict.breakAtByte byte) whole

breakSubstring :: Packed -> Packed -> (Packed, Packed)
breakSubstring lazyNeedle whole = go whole
  where
    needle = toStrict lazyNeedle
    overlap = Strict.size needle - 1
    go Empty = (Empty, Empty)
    go (Chunk c cs)
      | at < Strict.size c = (fromStrict (Strict.takeBytes at c), Chunk (Strict.dropBytes at c) cs)
      | otherwise = inFront c (go cs)
      where
        -- A match that is not inside the chunk may still start near its end, and go on into the next ones.
        at = if inside < Strict.size c then inside else edge + position straddling
        inside = position c
        edge = max 0 (Strict.size c - overlap)
        straddling = toStrict (chunk (Strict.dropBytes edge c) (takeBytes overlap cs))
    position haystack = Strict.size (fst (Strict.breakSubstring needle haystack))

stripPrefix :: Packed -> Packed -> Maybe Packed
stripPrefix Empty whole = Just whole
stripPrefix _ Empty = Nothing
stripPrefix (Chunk a as) (Chunk b bs)
  | Strict.takeBytes n a /= Strict.takeBytes n b = Nothing
  | otherwise = stripPrefix (chunk (Strict.dropBytes n a) as) (chunk (Strict.dropBytes n b) bs)
  where n = min (Strict.size a) (Strict.size b)
