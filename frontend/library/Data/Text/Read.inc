-- Defines the readers of numbers. This file is part of Data.Text.Read and Data.Text.Lazy.Read.
-- Uses Base, and the module that they import as `Text`.

type Reader a = Text -> Either String (a, Text)

decimal, hexadecimal :: Integral a => Reader a
{-# INLINE decimal #-}
decimal text = _digits 10 isDigit "digit" text
hexadecimal text = _digits 16 isHexDigit "hexadecimal digit" (if hasPrefix then Text.drop 2 text else text)
  where hasPrefix = Text.unpack (Text.take 2 text) `elem` ["0x", "0X"]

_digits :: Num a => a -> (Char -> Bool) -> String -> Reader a
{-# INLINE _digits #-}
_digits base isValid description text = case Text.span isValid text of
  (digits, rest) | Text.null digits -> Left ("input does not start with a " ++ description)
                 | otherwise -> let !n = _valueOf base digits in Right (n, rest)

_valueOf :: Num a => a -> Text -> a
{-# INLINE _valueOf #-}
_valueOf base digits = Text.foldl' (\n c -> base * n + fromIntegral (digitToInt c)) 0 digits

signed :: Num a => Reader a -> Reader a
{-# INLINE signed #-}
signed reader text = case Text.uncons text of
  Just ('-', digits) -> fmap (\(n, rest) -> (negate n, rest)) (reader digits)
  Just ('+', digits) -> reader digits
  _ -> reader text

rational :: Fractional a => Reader a
rational text = signed (_fractional (\whole part unit -> fromRational (fromInteger whole + part % unit))) text

-- This rounds at each step, so it is faster than `rational`, and may be off in the last place.
double :: Reader Double
double text = signed (_fractional (\whole part unit -> fromInteger whole + fromInteger part / fromInteger unit)) text

-- Reads digits, an optional fraction and an optional exponent. The function is given the whole part, and the fraction
-- as a numerator and a denominator.
_fractional :: Fractional a => (Integer -> Integer -> Integer -> a) -> Reader a
_fractional combine text = do
  (whole, afterWhole) <- decimal text
  let (places, afterPlaces) = case Text.uncons afterWhole of
        Just ('.', others) | split@(digits, _) <- Text.span isDigit others, not (Text.null digits) -> split
        _ -> (Text.empty, afterWhole)
      (power, rest) = case Text.uncons afterPlaces of
        Just (mark, others) | mark == 'e' || mark == 'E', Right found <- signed decimal others -> found
        _ -> (0 :: Int, afterPlaces)
      mantissa = if Text.null places then fromInteger whole
                 else combine whole (_valueOf 10 places) (10 ^ Text.length places)
      !value = if power == 0 then mantissa else mantissa * 10 ^^ power
  return (value, rest)
