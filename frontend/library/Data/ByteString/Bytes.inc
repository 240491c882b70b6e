-- Defines the functions on elements that only strings of bytes have. This file is part of Data.ByteString and its
-- Char8, Lazy and Lazy.Char8.
-- Uses Packed/Elements.inc.

replicate :: Size -> Element -> ByteString
replicate n x = times n (singleton x)

index :: ByteString -> Size -> Element
{-# INLINE index #-}
index whole at = fromCode (indexCode whole at)

zipWith :: (Element -> Element -> a) -> ByteString -> ByteString -> [a]
zipWith f lefts rights = Base.zipWith f (unpack lefts) (unpack rights)

unzip :: [(Element, Element)] -> (ByteString, ByteString)
unzip pairs = (packWith (toCode . fst) pairs, packWith (toCode . snd) pairs)

-- * Splitting and searching

breakByte :: Element -> ByteString -> (ByteString, ByteString)
breakByte x whole = breakAtByte (toCode x) whole

split :: Element -> ByteString -> [ByteString]
split separator whole = if null whole then [] else splitUsing (breakByte separator) whole

splitWith :: (Element -> Bool) -> ByteString -> [ByteString]
splitWith separates whole = if null whole then [] else splitUsing (break separates) whole

elem, notElem :: Element -> ByteString -> Bool
elem x whole = not (notElem x whole)
notElem x whole = null (snd (breakByte x whole))

count :: Element -> ByteString -> Size
count x whole = foldlCodes' (\total code -> if code == wanted then total + 1 else total) 0 whole
  where !wanted = toCode x

elemIndex, elemIndexEnd :: Element -> ByteString -> Maybe Size
elemIndex x whole = indexOfBreak (breakByte x whole)
elemIndexEnd x whole = findIndexEnd (\y -> toCode y == toCode x) whole

findIndexEnd :: (Element -> Bool) -> ByteString -> Maybe Size
findIndexEnd wanted whole = case length (dropWhileEnd (not . wanted) whole) of { 0 -> Nothing; end -> Just (end - 1) }

elemIndices :: Element -> ByteString -> [Size]
elemIndices x whole = indicesUsing (breakByte x) whole

findIndices :: (Element -> Bool) -> ByteString -> [Size]
findIndices wanted whole = indicesUsing (break wanted) whole

indicesUsing :: (ByteString -> (ByteString, ByteString)) -> ByteString -> [Size]
indicesUsing breakFirst whole = go 0 whole
  where
    go passed rest = case breakFirst rest of
      (front, back) -> let !at = passed + length front in if null back then [] else at : go (at + 1) (tail back)
