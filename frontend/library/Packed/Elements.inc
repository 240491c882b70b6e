-- Defines the functions on the elements of a packed string. This file is part of Data.Text, Data.ByteString and
-- Data.ByteString.Char8, and of their lazy forms. Each exports those functions that GHC's module has.
-- Uses their `Element`, `toCode` and `fromCode`, and the functions on codes of the type that they import.

infixr 5 `cons`
infixl 5 `snoc`

-- * Lists and single elements

pack :: [Element] -> Packed
pack list = packWith toCode list

unpack :: Packed -> [Element]
unpack whole = unpackWith fromCode whole

singleton :: Element -> Packed
singleton x = singletonCode (toCode x)

cons :: Element -> Packed -> Packed
cons x rest = append (singleton x) rest

snoc :: Packed -> Element -> Packed
snoc front x = append front (singleton x)

uncons :: Packed -> Maybe (Element, Packed)
{-# INLINE uncons #-}
uncons whole = case unconsCode whole of
  Nothing -> Nothing
  Just (code, rest) -> let !x = fromCode code in Just (x, rest)

unsnoc :: Packed -> Maybe (Packed, Element)
unsnoc whole = if null whole then Nothing else Just (init whole, last whole)

head, last :: Packed -> Element
head whole = maybe (emptyInput "head") fst (uncons whole)
last whole = fromCode (lastCode whole)

unfoldr :: (a -> Maybe (Element, a)) -> a -> Packed
{-# INLINE unfoldr #-}
unfoldr step seed = unfoldCodes (encodingStep step) seed

encodingStep :: (a -> Maybe (Element, a)) -> a -> Maybe (Int, a)
{-# INLINE encodingStep #-}
encodingStep step seed = case step seed of { Nothing -> Nothing; Just (x, next) -> Just (toCode x, next) }

zip :: Packed -> Packed -> [(Element, Element)]
zip lefts rights = Base.zip (unpack lefts) (unpack rights)

-- * Transforming

map :: (Element -> Element) -> Packed -> Packed
{-# INLINE map #-}
map f whole = mapCodes (\code -> toCode (f $! fromCode code)) whole

concatMap :: (Element -> Packed) -> Packed -> Packed
concatMap f whole = concat (foldr (\x later -> f x : later) [] whole)

intersperse :: Element -> Packed -> Packed
intersperse separator whole = pack (Base.drop 1 (foldr (\x later -> separator : x : later) [] whole))

mapAccumL, mapAccumR :: (a -> Element -> (a, Element)) -> a -> Packed -> (a, Packed)
{-# INLINE mapAccumL #-}
mapAccumL f first whole =
  mapAccumCodes (\state code -> case f state $! fromCode code of (next, y) -> (next, toCode y)) first whole
mapAccumR f first whole = case mapAccumL f first (reverse whole) of (final, mapped) -> (final, reverse mapped)

scanl, scanr :: (Element -> Element -> Element) -> Element -> Packed -> Packed
scanl f first whole = cons first (snd (mapAccumL (\total x -> let !next = f total x in (next, next)) first whole))
scanr f final whole = reverse (scanl (flip f) final (reverse whole))

scanl1, scanr1 :: (Element -> Element -> Element) -> Packed -> Packed
scanl1 f whole = maybe empty (uncurry (scanl f)) (uncons whole)
scanr1 f whole = reverse (scanl1 (flip f) (reverse whole))

-- * Folding

foldl, foldl' :: (a -> Element -> a) -> a -> Packed -> a
{-# INLINE foldl #-}
foldl f first whole = foldlCodes (\total code -> f total $! fromCode code) first whole
{-# INLINE foldl' #-}
foldl' f first whole = foldlCodes' (\total code -> f total $! fromCode code) first whole

foldr, foldr' :: (Element -> a -> a) -> a -> Packed -> a
{-# INLINE foldr #-}
foldr f final whole = foldrCodes (\code later -> let !x = fromCode code in f x later) final whole
foldr' f final whole = foldl' (flip f) final (reverse whole)

foldl1, foldl1', foldr1, foldr1' :: (Element -> Element -> Element) -> Packed -> Element
foldl1 f whole = maybe (emptyInput "foldl1") (uncurry (foldl f)) (uncons whole)
foldl1' f whole = maybe (emptyInput "foldl1'") (uncurry (foldl' f)) (uncons whole)
foldr1 f whole = if null whole then emptyInput "foldr1" else Base.foldr1 f (unpack whole)
foldr1' f whole = if null whole then emptyInput "foldr1'" else foldl1' (flip f) (reverse whole)

maximum, minimum :: Packed -> Element
maximum whole = if null whole then emptyInput "maximum" else foldl1' max whole
minimum whole = if null whole then emptyInput "minimum" else foldl1' min whole

-- * Prefixes and suffixes

onCodes :: (Element -> Bool) -> Int -> Bool
{-# INLINE onCodes #-}
onCodes passes code = passes $! fromCode code

span, break, spanEnd, breakEnd :: (Element -> Bool) -> Packed -> (Packed, Packed)
{-# INLINE span #-}
span passes whole = spanCodes (onCodes passes) whole
{-# INLINE break #-}
break ends whole = span (not . ends) whole
spanEnd passes whole = let front = dropWhileEnd passes whole in (front, dropBytes (size front) whole)
breakEnd ends whole = spanEnd (not . ends) whole

takeWhile, dropWhile, takeWhileEnd, dropWhileEnd :: (Element -> Bool) -> Packed -> Packed
{-# INLINE takeWhile #-}
takeWhile passes whole = fst (span passes whole)
{-# INLINE dropWhile #-}
dropWhile passes whole = dropWhileCodes (onCodes passes) whole
takeWhileEnd passes whole = takeWhileEndCodes (onCodes passes) whole
dropWhileEnd passes whole = dropWhileEndCodes (onCodes passes) whole

groupBy :: (Element -> Element -> Bool) -> Packed -> [Packed]
groupBy belongs whole = go whole
  where
    go rest = case uncons rest of
      Nothing -> []
      Just (first, others) -> case span (belongs first) others of
        (run, later) -> takeBytes (size (take 1 rest) + size run) rest : go later

-- Splits at every separator, which is one element, given a function that breaks a string before the first.
splitUsing :: (Packed -> (Packed, Packed)) -> Packed -> [Packed]
{-# INLINE splitUsing #-}
splitUsing breakFirst whole = go whole
  where go rest = case breakFirst rest of (part, later) -> part : if null later then [] else go (tail later)

-- * Searching

any, all :: (Element -> Bool) -> Packed -> Bool
{-# INLINE any #-}
any passes whole = not (all (not . passes) whole)
{-# INLINE all #-}
all passes whole = null (dropWhile passes whole)

find :: (Element -> Bool) -> Packed -> Maybe Element
find wanted whole = fmap fst (uncons (dropWhile (not . wanted) whole))

findIndex :: (Element -> Bool) -> Packed -> Maybe Size
findIndex wanted whole = indexOfBreak (break wanted whole)

-- The first part is counted before the second is tested, so that a lazy string need not stay in memory.
indexOfBreak :: (Packed, Packed) -> Maybe Size
indexOfBreak (front, back) = let !index = length front in if null back then Nothing else Just index

filter :: (Element -> Bool) -> Packed -> Packed
{-# INLINE filter #-}
filter wanted whole = filterCodes (onCodes wanted) whole

partition :: (Element -> Bool) -> Packed -> (Packed, Packed)
partition wanted whole = (filter wanted whole, filter (not . wanted) whole)
