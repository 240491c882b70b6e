-- Defines the encodings UTF-16 and UTF-32, and the decoders that throw. This file is part of Data.Text.Encoding and
-- Data.Text.Lazy.Encoding.
-- Uses their `decodeUtf8With` and `_decoderPrefix`, and the modules that they import as `Text` and `Bytes`.

decodeUtf8, decodeASCII, decodeUtf16LE, decodeUtf16BE, decodeUtf32LE, decodeUtf32BE :: ByteString -> Text
decodeUtf8 bytes = decodeUtf8With strictDecode bytes
decodeASCII bytes = decodeUtf8 bytes
decodeUtf16LE bytes = decodeUtf16LEWith strictDecode bytes
decodeUtf16BE bytes = decodeUtf16BEWith strictDecode bytes
decodeUtf32LE bytes = decodeUtf32LEWith strictDecode bytes
decodeUtf32BE bytes = decodeUtf32BEWith strictDecode bytes

decodeUtf8' :: ByteString -> Either UnicodeException Text
decodeUtf8' bytes =
  unsafePerformIO ((Right text <$ evaluate (Text.size text)) `catch` \failure -> return (Left failure))
  where text = decodeUtf8 bytes

-- * UTF-16 and UTF-32

-- An order of bytes is a function on those of one unit: `id` if the lowest comes first, and `reverse` if it comes last.
encodeUtf16LE, encodeUtf16BE, encodeUtf32LE, encodeUtf32BE :: Text -> ByteString
encodeUtf16LE text = _encodeUnits 2 id (concatMap _toUtf16 (Text.unpackWith id text))
encodeUtf16BE text = _encodeUnits 2 reverse (concatMap _toUtf16 (Text.unpackWith id text))
encodeUtf32LE text = _encodeUnits 4 id (Text.unpackWith id text)
encodeUtf32BE text = _encodeUnits 4 reverse (Text.unpackWith id text)

_encodeUnits :: Int -> ([Int] -> [Int]) -> [Int] -> ByteString
_encodeUnits unitSize order units =
  Bytes.packWith id (concatMap (\unit -> order [rightInt unit (8 * at) | at <- [0 .. unitSize - 1]]) units)

-- A code beyond 16 bits takes a high and a low surrogate, which hold ten bits each.
_toUtf16 :: Int -> [Int]
_toUtf16 code = if code < 0x10000 then [code] else [0xD800 + rightInt (code - 0x10000) 10, 0xDC00 + (code .&. 0x3FF)]

decodeUtf16LEWith, decodeUtf16BEWith, decodeUtf32LEWith, decodeUtf32BEWith :: OnDecodeError -> ByteString -> Text
decodeUtf16LEWith = _decodeWith "16LE" (_nextUtf16 id)
decodeUtf16BEWith = _decodeWith "16BE" (_nextUtf16 reverse)
decodeUtf32LEWith = _decodeWith "32LE" (_nextUtf32 id)
decodeUtf32BEWith = _decodeWith "32BE" (_nextUtf32 reverse)

-- After an error, decoding goes on from the next byte.
_decodeWith :: String -> ([Int] -> Maybe (Int, [Int])) -> OnDecodeError -> ByteString -> Text
_decodeWith name next onError bytes = Text.unfoldCodes step (Bytes.unpackWith id bytes)
  where
    step [] = Nothing
    step input@(_ : others) = next input <|> case onError reason Nothing of
      Just c -> Just (ord c, others)
      Nothing -> step others
    reason = _decoderPrefix ++ name ++ ": Invalid UTF-" ++ name ++ " stream"

_nextUnit :: Int -> ([Int] -> [Int]) -> [Int] -> Maybe (Int, [Int])
_nextUnit unitSize order input = case splitAt unitSize input of
  (unit, rest) | length unit == unitSize -> Just (foldr (\byte higher -> byte + 256 * higher) 0 (order unit), rest)
               | otherwise -> Nothing

_nextUtf16, _nextUtf32 :: ([Int] -> [Int]) -> [Int] -> Maybe (Int, [Int])
_nextUtf16 order input = _nextUnit 2 order input >>= \(high, rest) -> case _nextUnit 2 order rest of
  _ | not (isSurrogate (unsafeChr high)) -> Just (high, rest)
  Just (low, later) | high < 0xDC00 && inRange (0xDC00, 0xDFFF) low ->
    Just (0x10000 + leftInt (high - 0xD800) 10 + low - 0xDC00, later)
  _ -> Nothing
_nextUtf32 order input = case _nextUnit 4 order input of
  found@(Just (code, _)) | code <= ord maxBound && not (isSurrogate (unsafeChr code)) -> found
  _ -> Nothing
