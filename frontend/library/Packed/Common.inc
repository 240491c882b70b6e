-- Defines the instances and the functions that are written alike for all four types of packed string.
-- Uses Strict.inc or Lazy.inc, and the `emptyInput` of the module that it is part of.

instance Semigroup Packed where (<>) = append
instance Monoid Packed where { mempty = empty; mconcat = concat }
instance IsString Packed where fromString text = packWith ord text
instance Show Packed where showsPrec level whole = showsPrec level (unpackWith unsafeChr whole)
instance Read Packed where readsPrec level text = [(fromString string, rest) | (string, rest) <- readsPrec level text]

packWith :: (a -> Int) -> [a] -> Packed
{-# INLINE packWith #-}
packWith encode list = unfoldCodes (\rest -> case rest of { [] -> Nothing; x : xs -> Just (encode x, xs) }) list

unpackWith :: (Int -> a) -> Packed -> [a]
{-# INLINE unpackWith #-}
unpackWith decode whole = foldrCodes (\code rest -> let !x = decode code in x : rest) [] whole

tail, init :: Packed -> Packed
tail whole = maybe (emptyInput "tail") snd (unconsCode whole)
init whole = if null whole then emptyInput "init" else dropEnd 1 whole

tails, group :: Packed -> [Packed]
tails whole = whole : if null whole then [] else tails (tail whole)
group whole = case unconsCode whole of
  Nothing -> []
  Just (first, _) -> case spanCodes (== first) whole of (run, rest) -> run : group rest

intercalate :: Packed -> [Packed] -> Packed
intercalate _ [] = empty
intercalate separator (first : others) = concat (first : foldrList (\part later -> separator : part : later) [] others)

transpose :: [Packed] -> [Packed]
transpose rows = case [split | Just split <- Base.map unconsCode rows] of
  [] -> []
  splits -> packWith fst splits : transpose (Base.map snd splits)

isPrefixOf, isSuffixOf, isInfixOf :: Packed -> Packed -> Bool
isPrefixOf prefix whole = maybe False (const True) (stripPrefix prefix whole)
isSuffixOf suffix whole = maybe False (const True) (stripSuffix suffix whole)
isInfixOf needle whole = null needle || not (null (snd (breakSubstring needle whole)))

stripSuffix :: Packed -> Packed -> Maybe Packed
stripSuffix suffix whole = if kept >= 0 && dropBytes kept whole == suffix then Just (takeBytes kept whole) else Nothing
  where kept = size whole - size suffix
