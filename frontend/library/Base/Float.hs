-- Defines `Float`, and the numeric instances of `Double` and `Float`. A `Float` is a `Double` that is rounded to single
-- precision after each operation.
--
-- Uses Core, Enum and Number for the classes, Bits and Int for taking numbers apart, and IO for `Status`.
--
-- The compiler knows the type `Float` and its constructor. It builds the literals of both types itself, and passes a
-- `Float` to C as a `float`.

-- * Primitives

foreign import prim "f64.add" addDouble :: Double -> Double -> Double
foreign import prim "f64.sub" subtractDouble :: Double -> Double -> Double
foreign import prim "f64.mul" multiplyDouble :: Double -> Double -> Double
foreign import prim "f64.div" divideDouble :: Double -> Double -> Double
foreign import prim "f64.eq" equalDouble :: Double -> Double -> Bool
foreign import prim "f64.lt" lessDouble :: Double -> Double -> Bool
foreign import prim "f64.le" atMostDouble :: Double -> Double -> Bool
foreign import prim "f64.neg" negateDouble :: Double -> Double
foreign import prim "f64.abs" absDouble :: Double -> Double
foreign import prim "f64.sqrt" sqrtDouble :: Double -> Double
foreign import prim "f64.single" single :: Double -> Float
foreign import prim "f64.to_i64" doubleToInt :: Double -> Int
foreign import prim "f64.to_bits" doubleToBits :: Double -> Int
foreign import prim "f64.from_bits" bitsToDouble :: Int -> Double
foreign import prim "int.to_f64" integerToDouble :: Integer -> Double

-- * Functions of the C library

foreign import ccall "ldexp" scaleDouble :: Double -> Status -> Double
foreign import ccall "rint" roundDouble :: Double -> Double
foreign import ccall "floor" floorDouble :: Double -> Double
foreign import ccall "ceil" ceilingDouble :: Double -> Double
foreign import ccall "pow" powerDouble :: Double -> Double -> Double
foreign import ccall "powf" powerFloat :: Float -> Float -> Float
foreign import ccall "exp" expDouble :: Double -> Double
foreign import ccall "log" logDouble :: Double -> Double
foreign import ccall "sin" sinDouble :: Double -> Double
foreign import ccall "cos" cosDouble :: Double -> Double
foreign import ccall "tan" tanDouble :: Double -> Double
foreign import ccall "asin" asinDouble :: Double -> Double
foreign import ccall "acos" acosDouble :: Double -> Double
foreign import ccall "atan" atanDouble :: Double -> Double
foreign import ccall "sinh" sinhDouble :: Double -> Double
foreign import ccall "cosh" coshDouble :: Double -> Double
foreign import ccall "tanh" tanhDouble :: Double -> Double
foreign import ccall "asinh" asinhDouble :: Double -> Double
foreign import ccall "acosh" acoshDouble :: Double -> Double
foreign import ccall "atanh" atanhDouble :: Double -> Double
foreign import ccall "log1p" log1pDouble :: Double -> Double
foreign import ccall "expm1" expm1Double :: Double -> Double
foreign import ccall "expf" expFloat :: Float -> Float
foreign import ccall "logf" logFloat :: Float -> Float
foreign import ccall "sinf" sinFloat :: Float -> Float
foreign import ccall "cosf" cosFloat :: Float -> Float
foreign import ccall "tanf" tanFloat :: Float -> Float
foreign import ccall "asinf" asinFloat :: Float -> Float
foreign import ccall "acosf" acosFloat :: Float -> Float
foreign import ccall "atanf" atanFloat :: Float -> Float
foreign import ccall "sinhf" sinhFloat :: Float -> Float
foreign import ccall "coshf" coshFloat :: Float -> Float
foreign import ccall "tanhf" tanhFloat :: Float -> Float
foreign import ccall "asinhf" asinhFloat :: Float -> Float
foreign import ccall "acoshf" acoshFloat :: Float -> Float
foreign import ccall "atanhf" atanhFloat :: Float -> Float
foreign import ccall "log1pf" log1pFloat :: Float -> Float
foreign import ccall "expm1f" expm1Float :: Float -> Float

-- * `Double`

instance Eq Double where
  (==) = equalDouble

instance Ord Double where
  compare = compareByLess
  (<) = lessDouble
  (<=) = atMostDouble
  x > y = x `seq` lessDouble y x
  x >= y = x `seq` atMostDouble y x

instance Num Double where
  (+) = addDouble
  (-) = subtractDouble
  (*) = multiplyDouble
  negate = negateDouble
  abs = absDouble
  signum x = if x > 0 then 1 else if x < 0 then -1 else x
  fromInteger n = if toInteger (integerToInt n) == n then integerToDouble n else truncatedDouble n
  -- Each half is converted exactly, so only the sum is rounded.
  fromWord bits = fromIntegral (rightUnsigned bits 32) * 4294967296 + fromIntegral (bits .&. 4294967295)

-- Converts an integer that does not fit an `Int`. As in GHC 9.0 it is rounded towards zero, by dropping all but its top
-- 53 bits.
truncatedDouble :: Integer -> Double
truncatedDouble n = let unit = bit (bitLength n - 53) in integerToDouble (n - remInteger n unit)

instance Real Double where
  toRational x = case decodeFloat x of
    (mantissa, power) -> if power >= 0 then shiftL mantissa power :% 1 else mantissa % bit (negate power)
  asDouble x = Just x

instance Fractional Double where
  (/) = divideDouble
  fromRational = nearest 53 (-1074)
  fromDouble x = x

-- Rounds a ratio to the nearest number that has so many binary digits, with a tie going to the even one. The last digit
-- is worth at least 2^least, which gives the denormal numbers.
--
-- If both parts are exact as doubles, one division rounds correctly. Otherwise the ratio is divided by 2^power, where
-- the power is chosen so that the quotient has the right number of digits. The lengths of the parts give a guess that
-- is right or one too small. Comparing the remainder with half the divisor then decides the rounding.
nearest :: Int -> Int -> Rational -> Double
nearest digits least (n :% d)
  | n < 0 = negate (nearest digits least (negate n :% d))
  | bitLength n <= 53 && bitLength d <= 53 && digits == 53 = fromInteger n / fromInteger d
  | otherwise = let power = max least (if fst (divided guess) >= bit digits then guess + 1 else guess)
                in encodeFloat (rounded (divided power)) power
  where
    guess = bitLength n - bitLength d - digits
    divided power =
      let denominator' = shiftL d (max 0 power)
      in case quotRem (shiftL n (max 0 (negate power))) denominator' of (q, r) -> (q, compare (2 * r) denominator')
    rounded (q, half) = if half == GT || half == EQ && odd q then q + 1 else q

instance RealFrac Double where
  -- An infinity or a NaN counts as the huge whole number that `decodeFloat` gives for it. As in GHC, the
  -- rest is never a negative zero.
  properFraction x =
    let whole = wholePart x in (fromInteger whole, if isFinite x && x /= 0 then x - fromInteger whole else 0)
  truncate x = truncateDouble x
  round x = truncateDouble (roundDouble x)
  floor x = truncateDouble (floorDouble x)
  ceiling x = truncateDouble (ceilingDouble x)

isFinite :: Double -> Bool
isFinite x = abs x < 1 / 0

-- Below 9.0e18 the whole part fits an `Int`, so no big integer is needed.
truncateDouble :: Num b => Double -> b
truncateDouble x = if abs x < 9.0e18 then fromIntegral (doubleToInt x) else fromInteger (wholePart x)

wholePart :: Double -> Integer
wholePart x = if abs x < 9.0e18 then toInteger (doubleToInt x) else uncurry shiftL (decodeFloat x)

instance RealFloat Double where
  floatRadix _ = 2
  floatDigits _ = 53
  floatRange _ = (-1021, 1024)
  -- A double has a sign bit, 11 bits of exponent with a bias of 1023, and 52 bits of fraction after an implied 1. A
  -- denormal number has no implied 1, so its fraction is shifted up until it has 53 bits like any other.
  decodeFloat x
    | x == 0 = (0, 0)
    | biased == 0 = let spare = leadingZerosInt fraction - 11 in (signed (shiftL fraction spare), -1074 - spare)
    | otherwise = (signed (fraction + bit 52), biased - 1075)
    where
      bits = doubleToBits x
      biased = shiftR bits 52 .&. 2047
      fraction = bits .&. (bit 52 - 1)
      signed mantissa = toInteger (if bits < 0 then negate mantissa else mantissa)
  -- A huge mantissa is shortened first, so that it does not become infinite before it is scaled. The power is clamped
  -- to fit C's `int`.
  encodeFloat mantissa power =
    let spare = max 0 (bitLength mantissa - 1000)
    in scaleDouble (fromInteger (shiftR mantissa spare))
                   (Status (max (-100000) (min 100000 (min 100000 power + spare))))
  isNaN x = x /= x
  isInfinite x = abs x == 1 / 0
  isDenormalized x = x /= 0 && abs x < 2.2250738585072014e-308
  isNegativeZero x = doubleToBits x == minBound
  isIEEE _ = True

-- * `Float`

newtype Float = Float Double deriving (Eq, Ord)

-- Gives the number that the bits of a `Float` stand for. Those of an infinity or a NaN have the exponent after the
-- last, which is 128 where that of a `Double` is 1024.
finiteValue :: Float -> Double
finiteValue (Float x) = if isFinite x then x else bitsToDouble (doubleToBits x - shiftL (1024 - 128) 52)

-- Once a `Float` is scaled by the difference between the biases of the two exponents, its bits apart from the sign lie
-- within those of the `Double`, above 29 zeros. That holds for a denormal number too.
floatToBits :: Float -> Int
floatToBits (Float x) = leftInt (rightUnsigned scaled 63) 31 .|. rightInt scaled 29 .&. 0x7FFFFFFF
  where scaled = doubleToBits (x * twoToThe (127 - 1023))

bitsToFloat :: Int -> Float
bitsToFloat bits = Float (bitsToDouble (sign .|. special .|. leftInt unsigned 29) * twoToThe (1023 - 127))
  where
    unsigned = bits .&. 0x7FFFFFFF
    sign = leftInt (rightInt bits 31) 63
    -- An infinity or a NaN has all the bits of its exponent set, in either type.
    special = if unsigned >= 0x7F800000 then leftInt 0x7FF 52 else 0

-- The power must be that of a normal number.
twoToThe :: Int -> Double
twoToThe power = bitsToDouble (leftInt (power + 1023) 52)

instance Real Float where
  toRational x = toRational (finiteValue x)
  asDouble (Float x) = Just x

instance Num Float where
  Float x + Float y = single (x + y)
  Float x - Float y = single (x - y)
  Float x * Float y = single (x * y)
  negate (Float x) = Float (negate x)
  abs (Float x) = Float (abs x)
  signum (Float x) = Float (signum x)
  fromInteger n = single (fromInteger n)
  fromWord bits = single (fromWord bits)

instance Fractional Float where
  Float x / Float y = single (x / y)
  fromRational ratio = single (nearest 24 (-149) ratio)
  fromDouble = single

instance RealFrac Float where
  properFraction x = case properFraction (finiteValue x) of (whole, rest) -> (whole, Float rest)
  truncate x = truncate (finiteValue x)
  round x = round (finiteValue x)
  floor x = floor (finiteValue x)
  ceiling x = ceiling (finiteValue x)

instance RealFloat Float where
  floatRadix _ = 2
  floatDigits _ = 24
  floatRange _ = (-125, 128)
  -- The mantissa of a `Double` has 29 bits more than that of a `Float`, and here they are all zero.
  decodeFloat x =
    if x == 0 then (0, 0) else case decodeFloat (finiteValue x) of (mantissa, power) -> (shiftR mantissa 29, power + 29)
  encodeFloat mantissa power = single (encodeFloat mantissa power)
  isNaN (Float x) = isNaN x
  isInfinite (Float x) = isInfinite x
  isDenormalized x = x /= 0 && abs x < 1.17549435e-38
  isNegativeZero (Float x) = isNegativeZero x
  isIEEE _ = True

-- * Elementary functions and ranges

-- Each range has the formula that loses the fewest digits there (Mächler, "Accurately Computing log(1 - exp(-|a|))").
accurateLog1pexp, accurateLog1mexp :: (Ord a, Floating a) => a -> a
accurateLog1pexp x = if x <= 18 then log1p (exp x) else x + exp (negate x)
accurateLog1mexp x = if x > negate (log 2) then log (negate (expm1 x)) else log1p (negate (exp x))

instance Floating Double where
  pi = 3.141592653589793
  sqrt = sqrtDouble
  (**) = powerDouble
  exp = expDouble
  log = logDouble
  sin = sinDouble
  cos = cosDouble
  tan = tanDouble
  asin = asinDouble
  acos = acosDouble
  atan = atanDouble
  sinh = sinhDouble
  cosh = coshDouble
  tanh = tanhDouble
  asinh = asinhDouble
  acosh = acoshDouble
  atanh = atanhDouble
  log1p = log1pDouble
  expm1 = expm1Double
  log1pexp = accurateLog1pexp
  log1mexp = accurateLog1mexp

instance Enum Double where
  succ x = x + 1
  pred x = x - 1
  toEnum = fromIntegral
  fromEnum = truncate
  enumFrom = fractionalFrom
  enumFromThen = fractionalFromThen
  enumFromTo = fractionalFromTo
  enumFromThenTo = fractionalFromThenTo

instance Floating Float where
  pi = 3.141592653589793
  sqrt (Float x) = single (sqrt x)
  (**) = powerFloat
  exp = expFloat
  log = logFloat
  sin = sinFloat
  cos = cosFloat
  tan = tanFloat
  asin = asinFloat
  acos = acosFloat
  atan = atanFloat
  sinh = sinhFloat
  cosh = coshFloat
  tanh = tanhFloat
  asinh = asinhFloat
  acosh = acoshFloat
  atanh = atanhFloat
  log1p = log1pFloat
  expm1 = expm1Float
  log1pexp = accurateLog1pexp
  log1mexp = accurateLog1mexp

instance Enum Float where
  succ x = x + 1
  pred x = x - 1
  toEnum = fromIntegral
  fromEnum = truncate
  enumFrom = fractionalFrom
  enumFromThen = fractionalFromThen
  enumFromTo = fractionalFromTo
  enumFromThenTo = fractionalFromThenTo
