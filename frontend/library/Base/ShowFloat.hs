-- Defines the `Show` instances of `Double` and `Float`, and the functions behind them that Numeric exports.
--
-- Uses Core, Float, Number and Show, Bits and Int for exact arithmetic, and Char, Enum, Foldable, List and Monad for
-- lists of digits.
--
-- The compiler knows nothing here by name.
--
-- A number is first turned into digits and the position of a point: ([1, 2, 5], 2) is 0.125 * 10^2. The digits are then
-- rounded and laid out. A `Maybe Int` is the number of places after the point, and `Nothing` asks for all that are
-- needed.

instance Show Double where showsPrec = showsSignedFloat
instance Show Float where showsPrec = showsSignedFloat

showsSignedFloat :: RealFloat a => Int -> a -> ShowS
showsSignedFloat level x = showParen (level > 6 && (x < 0 || isNegativeZero x)) (showFloat x)

showFloat :: RealFloat a => a -> ShowS
showFloat = showGeneral Nothing

showGeneral, showEFloat, showFFloat :: RealFloat a => Maybe Int -> a -> ShowS
showGeneral places =
  showDigits $ \ds point -> if point < 0 || point > 7 then scientific places ds point else fixed places ds point
showEFloat places = showDigits (scientific places)
showFFloat places = showDigits (fixed places)

-- * Laying out digits

-- Deals with the sign and the special values, and gives the digits of any other number to `layOut`.
showDigits :: RealFloat a => ([Int] -> Int -> String) -> a -> ShowS
showDigits layOut x
  | isNaN x = showString "NaN"
  | x < 0 || isNegativeZero x = showChar '-' . showDigits layOut (negate x)
  | isInfinite x = showString "Infinity"
  | otherwise = showString (uncurry layOut (floatToDigits 10 x))

-- Rounds or pads to so many digits, with a tie going to the even one. The result has one more digit in front, which is
-- 1 if the rounding carried that far and 0 if not.
roundDigits :: Int -> [Int] -> [Int]
roundDigits count ds = snd (foldr carry (fromEnum roundsUp, []) kept)
  where
    (kept, dropped) = splitAt (count + 1) (0 : ds ++ replicate (count - length ds) 0)
    roundsUp = case dropped of
      [] -> False
      next : rest -> next > 5 || next == 5 && (any (/= 0) rest || odd (last kept))
    carry digit (incoming, done) = case quotRem (digit + incoming) 10 of (outgoing, own) -> (outgoing, own : done)

-- These lay out digits and the position of their point, with an exponent and without one.
scientific, fixed :: Maybe Int -> [Int] -> Int -> String
scientific places ds point = case fmap (\count -> roundDigits (max 0 count + 1) ds) places of
  Nothing -> written (ds ++ [0 | length ds == 1]) power
  Just (0 : rounded) -> written rounded power
  Just carried -> written (init carried) (power + 1)
  where
    power = if ds == [0] then 0 else point - 1
    written digits e = pointAfter 1 digits ++ 'e' : show e
fixed places ds point
  | point <= 0 = fixed places (replicate (1 - point) 0 ++ ds) 1
  | otherwise = case fmap (\count -> roundDigits (point + max 0 count) ds) places of
      Nothing -> pointAfter point (if all (== 0) ds then [0, 0] else ds ++ replicate (point + 1 - length ds) 0)
      Just (0 : rounded) -> pointAfter point rounded
      Just carried -> pointAfter (point + 1) carried

-- Writes digits with a point after so many of them, unless no digit would follow it.
pointAfter :: Int -> [Int] -> String
pointAfter count ds = case splitAt count (map intToDigit ds) of
  (whole, []) -> whole
  (whole, fraction) -> whole ++ '.' : fraction

-- * Finding the digits

-- Gives the shortest digits that read back as the number, and the position of their point (Burger and Dybvig, "Printing
-- Floating-Point Numbers Quickly and Accurately").
--
-- All the arithmetic is on integers. The number is value / scale. Whatever is less than above / scale over it, or less
-- than below / scale under it, is nearer to it than to its neighbours, and so reads back as it. Digits are produced by
-- long division until those so far, or those with the last one increased, are inside that interval.
floatToDigits :: RealFloat a => Integer -> a -> ([Int], Int)
floatToDigits base x
  | x == 0 = ([0], 0)
  | otherwise = (generate (raised value) (raised above) (raised below), point)
  where
    -- `decodeFloat` shifts the mantissa of a denormal number up. That is undone, to get the true distance to its
    -- neighbours.
    (normalised, unclamped) = decodeFloat x
    least = fst (floatRange x) - floatDigits x
    power = max least unclamped
    mantissa = shiftR normalised (power - unclamped)
    above = bit (max 0 power + 1)
    -- At a power of two, the neighbour below is half as far away as the one above.
    below = if mantissa == bit (floatDigits x - 1) && power > least then shiftR above 1 else above
    value = 2 * mantissa * above
    scale = bit (max 0 (negate power) + 2)
    -- The estimate of the point is never too large, so it is corrected by counting up.
    estimate = floor (fromIntegral (bitLength mantissa + power - 1) * logBase (fromInteger base) (2 :: Double))
    point = until (\k -> (value + above) * base ^ max 0 (negate k) <= scale * base ^ max 0 k) (+ 1) (estimate :: Int)
    raised n = n * base ^ max 0 (negate point)
    divisor = scale * base ^ max 0 point
    generate rest up down = case quotRem (rest * base) divisor of
      (digit, left)
        | not isLow && not isHigh -> fromInteger digit : generate left (up * base) (down * base)
        | otherwise -> [fromInteger digit + fromEnum (isHigh && (not isLow || 2 * left >= divisor))]
        where
          isLow = left < down * base
          isHigh = left + up * base > divisor
