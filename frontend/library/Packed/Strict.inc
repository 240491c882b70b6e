-- Defines the functions on a strict packed string, which is a slice of bytes that never change. This file is part of
-- Packed.Text and Packed.ByteString.
-- Uses their `Slice`, and their encoding of elements: `maxWidth`, `codeAt`, `after`, `before`, `writeCode`, `advance`
-- and `retreat`.

type Size = Int

instance Eq Packed where
  Slice a i m == Slice b j n = m == n && compareBlocks a i b j n == 0

-- UTF-8 keeps the order of code points, so this suits text too.
instance Ord Packed where
  compare (Slice a i m) (Slice b j n) = case compareBlocks a i b j (min m n) of
    0 -> compare m n
    sign -> if sign < 0 then LT else GT

-- * Slices

empty :: Packed
empty = Slice noBytes 0 0

null :: Packed -> Bool
null (Slice _ _ count) = count == 0

-- These count in bytes, and do not check their argument.
size :: Packed -> Int
size (Slice _ _ count) = count

takeBytes, dropBytes :: Int -> Packed -> Packed
takeBytes n (Slice bytes start _) = Slice bytes start n
dropBytes n (Slice bytes start count) = Slice bytes (start + n) (count - n)

splitBytes :: Int -> Packed -> (Packed, Packed)
splitBytes n whole = let { !front = takeBytes n whole; !back = dropBytes n whole } in (front, back)

take, drop, takeEnd, dropEnd :: Int -> Packed -> Packed
take n whole = takeBytes (advance n whole) whole
drop n whole = dropBytes (advance n whole) whole
takeEnd n whole = dropBytes (retreat n whole) whole
dropEnd n whole = takeBytes (retreat n whole) whole

splitAt :: Int -> Packed -> (Packed, Packed)
splitAt n whole = splitBytes (advance n whole) whole

inits :: Packed -> [Packed]
inits whole = Base.map (\rest -> takeBytes (size whole - size rest) whole) (tails whole)

unconsCode :: Packed -> Maybe (Int, Packed)
{-# INLINE unconsCode #-}
unconsCode whole@(Slice bytes start count)
  | count == 0 = Nothing
  | otherwise = let { !code = codeAt bytes start; !rest = dropBytes (after bytes start - start) whole }
                in Just (code, rest)

lastCode :: Packed -> Int
lastCode (Slice bytes start count) =
  if count == 0 then emptyInput "last" else codeAt bytes (before bytes (start + count))

-- * Copying

-- Makes a string of so many bytes, which an action writes.
create :: Int -> (Bytes -> IO a) -> Packed
{-# INLINE create #-}
create count fill = unsafePerformIO $ do
  bytes <- newBytes count
  _ <- fill bytes
  return $! Slice bytes 0 count

-- Makes a string of the part of a buffer that has been written.
finished :: Bytes -> Int -> IO Packed
finished buffer used = trimmed buffer used >>= \bytes -> return $! Slice bytes 0 used

copyTo :: Bytes -> Int -> Packed -> IO ()
copyTo target at (Slice bytes start count) = copyBlock target at bytes start count

copy :: Packed -> Packed
copy whole = create (size whole) (\bytes -> copyTo bytes 0 whole)

append :: Packed -> Packed -> Packed
append !front !back
  | null front = back
  | null back = front
  | otherwise = create (size front + size back) (\bytes -> copyTo bytes 0 front >> copyTo bytes (size front) back)

concat :: [Packed] -> Packed
concat [only] = only
concat parts = create (foldlList' (\total part -> total + size part) 0 parts) (\bytes -> go bytes 0 parts)
  where
    go :: Bytes -> Int -> [Packed] -> IO ()
    go !_ !_ [] = return ()
    go bytes at (part : others) = copyTo bytes at part >> go bytes (at + size part) others

-- Repeats a string. Each copy doubles what has been written.
times :: Int -> Packed -> Packed
times n part
  | n <= 0 || null part = empty
  | n > quot maxBound (size part) = errorWithoutStackTrace (moduleName ++ ".replicate: size overflow")
  | otherwise = create total (\bytes -> copyTo bytes 0 part >> go bytes (size part))
  where
    total = n * size part
    go :: Bytes -> Int -> IO ()
    go bytes done = when (done < total) (copyBlock bytes done bytes 0 (min done (total - done)) >> go bytes (2 * done))

reverse :: Packed -> Packed
reverse (Slice bytes start count) = create count (\target -> go target start)
  where
    !end = start + count
    go :: Bytes -> Int -> IO ()
    go !target at = when (at < end) $ do
      let !next = after bytes at
      _ <- writeCode target (end - next) (codeAt bytes at)
      go target next

-- * Making strings from codes

singletonCode :: Int -> Packed
singletonCode !code = unsafePerformIO $ do
  bytes <- newBytes maxWidth
  count <- writeCode bytes 0 code
  return $! Slice bytes 0 count

-- Unfolds at most `limit` elements, into a buffer that starts with room for `room` bytes. If it stops at the limit, it
-- gives the next seed too.
unfoldUpTo :: Int -> Int -> (s -> Maybe (Int, s)) -> s -> (Packed, Maybe s)
{-# INLINE unfoldUpTo #-}
unfoldUpTo limit room step first = unsafePerformIO (newBytes (room + maxWidth) >>= \bytes -> go bytes 0 limit first)
  where
    go !bytes !at !left seed
      | left <= 0 = stop bytes at (Just seed)
      | at + maxWidth > byteCount bytes = withRoom maxWidth bytes at >>= \larger -> go larger at left seed
      | otherwise = case step seed of
          Nothing -> stop bytes at Nothing
          Just (!code, next) -> writeCode bytes at code >>= \end -> go bytes end (left - 1) next
    stop bytes used seed = finished bytes used >>= \whole -> return (whole, seed)

-- The first buffer holds a typical word or name.
unfoldCodes :: (s -> Maybe (Int, s)) -> s -> Packed
{-# INLINE unfoldCodes #-}
unfoldCodes step seed = fst (unfoldUpTo maxBound 20 step seed)

mapAccumCodes :: (a -> Int -> (a, Int)) -> a -> Packed -> (a, Packed)
{-# INLINE mapAccumCodes #-}
mapAccumCodes f first (Slice bytes start count) =
  unsafePerformIO (newBytes (count + maxWidth) >>= \target -> go target 0 start first)
  where
    !end = start + count
    go !target !used !at !state
      | at == end = finished target used >>= \whole -> return (state, whole)
      | used + maxWidth > byteCount target = withRoom maxWidth target used >>= \larger -> go larger used at state
      | otherwise = case f state $! codeAt bytes at of
          (next, !code) -> writeCode target used code >>= \written -> go target written (after bytes at) next

mapCodes :: (Int -> Int) -> Packed -> Packed
{-# INLINE mapCodes #-}
mapCodes f whole = snd (mapAccumCodes (\_ code -> ((), f code)) () whole)

filterCodes :: (Int -> Bool) -> Packed -> Packed
{-# INLINE filterCodes #-}
filterCodes wanted (Slice bytes start count) = unsafePerformIO (newBytes count >>= \target -> go target 0 start)
  where
    !end = start + count
    go !target !used !at
      | at == end = finished target used
      | otherwise = do
          let !code = codeAt bytes at
          written <- if wanted code then writeCode target used code else return used
          go target written (after bytes at)

-- * Folding

foldrCodes :: (Int -> a -> a) -> a -> Packed -> a
{-# INLINE foldrCodes #-}
foldrCodes f final (Slice bytes start count) = go start
  where
    !end = start + count
    go at | at == end = final
          | otherwise = let { !code = codeAt bytes at; !next = after bytes at } in f code (go next)

foldlCodes, foldlCodes' :: (a -> Int -> a) -> a -> Packed -> a
{-# INLINE foldlCodes #-}
foldlCodes f first (Slice bytes start count) = go first start
  where
    !end = start + count
    go total at = if at == end then total else let !code = codeAt bytes at in go (f total code) (after bytes at)
{-# INLINE foldlCodes' #-}
foldlCodes' f first (Slice bytes start count) = go first start
  where
    !end = start + count
    go !total at = if at == end then total else let !code = codeAt bytes at in go (f total code) (after bytes at)

-- * Searching

-- Counts the bytes of the longest prefix whose elements pass a test.
prefixSize :: (Int -> Bool) -> Packed -> Int
{-# INLINE prefixSize #-}
prefixSize passes (Slice bytes start count) = go start
  where
    !end = start + count
    go at = if at < end && (passes $! codeAt bytes at) then go (after bytes at) else at - start

-- Counts the bytes before the longest suffix whose elements pass a test.
suffixStart :: (Int -> Bool) -> Packed -> Int
{-# INLINE suffixStart #-}
suffixStart passes (Slice bytes start count) = go (start + count)
  where
    go end | end == start = 0
           | otherwise = let !at = before bytes end in if passes $! codeAt bytes at then go at else end - start

spanCodes :: (Int -> Bool) -> Packed -> (Packed, Packed)
{-# INLINE spanCodes #-}
spanCodes passes whole = splitBytes (prefixSize passes whole) whole

dropWhileCodes, takeWhileEndCodes, dropWhileEndCodes :: (Int -> Bool) -> Packed -> Packed
{-# INLINE dropWhileCodes #-}
dropWhileCodes passes whole = dropBytes (prefixSize passes whole) whole
takeWhileEndCodes passes whole = dropBytes (suffixStart passes whole) whole
dropWhileEndCodes passes whole = takeBytes (suffixStart passes whole) whole

-- Splits before the first byte with this value. In text, it must be ASCII.
breakAtByte :: Int -> Packed -> (Packed, Packed)
breakAtByte byte whole@(Slice bytes start count) = splitAtFound (findInBlock bytes start count byte) whole

-- Splits before the first occurrence of the needle. In UTF-8, a match of bytes is a match of whole characters.
breakSubstring :: Packed -> Packed -> (Packed, Packed)
breakSubstring (Slice needle from needleSize) whole@(Slice bytes start count) =
  splitAtFound (searchBlock bytes start count needle from needleSize) whole

splitAtFound :: Int -> Packed -> (Packed, Packed)
splitAtFound position whole = splitBytes (if position < 0 then size whole else position) whole

stripPrefix :: Packed -> Packed -> Maybe Packed
stripPrefix prefix whole
  | size prefix <= size whole && takeBytes (size prefix) whole == prefix = Just $! dropBytes (size prefix) whole
  | otherwise = Nothing
