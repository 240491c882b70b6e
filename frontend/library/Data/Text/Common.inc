-- Defines the functions that only text has. This file is part of Data.Text and Data.Text.Lazy.
-- Uses Packed/Elements.inc, Packed/Lines.inc, Packed.Case and Data.Char.

type Element = Char

toCode :: Char -> Int
toCode c = ord c

fromCode :: Int -> Char
fromCode code = unsafeChr code

-- * Making text

replicate :: Size -> Text -> Text
replicate n text = times n text

unfoldrN :: Size -> (a -> Maybe (Char, a)) -> a -> Text
unfoldrN limit step first = unfoldr counted (limit, first)
  where counted (left, seed) = if left <= 0 then Nothing else fmap (\(c, next) -> (c, (left - 1, next))) (step seed)

zipWith :: (Char -> Char -> Char) -> Text -> Text -> Text
zipWith f lefts rights = pack (Base.zipWith f (unpack lefts) (unpack rights))

justifyLeft, justifyRight, center :: Size -> Char -> Text -> Text
justifyLeft room c text = append text (padding (room - length text) c)
justifyRight room c text = append (padding (room - length text) c) text
center room c text = concat [padding (lacking - quot lacking 2) c, text, padding (quot lacking 2) c]
  where lacking = room - length text

padding :: Size -> Char -> Text
padding n c = times n (singleton c)

-- * Case

toUpper, toLower, toCaseFold, toTitle :: Text -> Text
toUpper text = changeCase Char.toUpper upperCase text
toLower text = changeCase Char.toLower lowerCase text
toCaseFold text = changeCase Char.toLower foldedCase text
toTitle text = pack (titleCase (unpack text))

-- A character outside ASCII may turn into several.
changeCase :: (Char -> Char) -> (Char -> String) -> Text -> Text
{-# INLINE changeCase #-}
changeCase ofAscii ofAny text = concat (Base.map change (pieces text))
  where change piece = if all Char.isAscii piece then map ofAscii piece else pack (Base.concatMap ofAny (unpack piece))

-- * Indices

index :: Text -> Size -> Char
index text at
  | at < 0 = errorWithoutStackTrace (moduleName ++ ".index: negative index")
  | otherwise = maybe (errorWithoutStackTrace (moduleName ++ ".index: index too large")) fst (uncons (drop at text))

compareLength :: Text -> Size -> Ordering
compareLength text n
  | n <= 0 = if n == 0 && null text then EQ else GT
  | otherwise = compare (length (take 2 (drop (n - 1) text))) 1

elem :: Char -> Text -> Bool
elem c text = any (== c) text

-- * Splitting

stripStart, stripEnd :: Text -> Text
stripStart text = dropWhile isSpace text
stripEnd text = dropWhileEnd isSpace text

dropAround :: (Char -> Bool) -> Text -> Text
dropAround unwanted text = dropWhileEnd unwanted (dropWhile unwanted text)

split :: (Char -> Bool) -> Text -> [Text]
{-# INLINE split #-}
split separates text = splitUsing (break separates) text

chunksOf :: Size -> Text -> [Text]
chunksOf n text = if n <= 0 || null text then [] else case splitAt n text of (part, rest) -> part : chunksOf n rest

commonPrefixes :: Text -> Text -> Maybe (Text, Text, Text)
commonPrefixes a b = if shared == 0 then Nothing else Just (take shared a, drop shared a, drop shared b)
  where shared = fromIntegral (Base.length (Base.takeWhile (uncurry (==)) (zip a b)))

-- * Substrings

-- Gives the result of a search, unless its needle is empty.
searching :: String -> Text -> a -> a
searching function needle result = if null needle then emptyInput function else result

breakOn, breakOnEnd :: Text -> Text -> (Text, Text)
breakOn needle text = searching "breakOn" needle (breakSubstring needle text)
breakOnEnd needle text = case breakOn (reverse needle) (reverse text) of (back, front) -> (reverse front, reverse back)

splitOn :: Text -> Text -> [Text]
splitOn needle text = searching "splitOn" needle (go text)
  where
    !skipped = size needle
    go rest = case breakSubstring needle rest of
      (part, found) -> part : if null found then [] else go (dropBytes skipped found)

breakOnAll :: Text -> Text -> [(Text, Text)]
breakOnAll needle text = searching "breakOnAll" needle (go 0 text)
  where
    go passed rest = case breakSubstring needle rest of
      (part, found) | null found -> []
                    | otherwise -> let !at = passed + size part
                                   in (takeBytes at text, found) : go (at + size needle) (dropBytes (size needle) found)

count :: Text -> Text -> Size
count needle text = searching "count" needle (fromIntegral (Base.length (splitOn needle text) - 1))

replace :: Text -> Text -> Text -> Text
replace needle new text = searching "replace" needle (intercalate new (splitOn needle text))
