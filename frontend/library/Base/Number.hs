-- Defines the numeric classes from `Num` to `RealFloat`, the functions that work on any number, and `Ratio`.
--
-- Uses Core, Exception for errors, Int for `Integer`, Float for `Double`, Sized for `unsignedToInteger`, and Enum, Read
-- and Show for the instances of `Ratio`.
--
-- The compiler knows the seven numeric classes, for literals and defaulting, and expects `Num` to be the first
-- superclass of `Fractional`. It translates literals and minus signs to `fromInteger`, `fromRational`, `literalRatio`
-- and `negate`. Derived code also uses `+`, `-` and `*`.
--
-- Some of the classes have hidden methods, which no public module exports. Each has a default, and exists so that a
-- built-in type can take a short cut.

infixr 8 ^, ^^, **
infixl 7 *, /, `quot`, `rem`, `div`, `mod`, %, :%
infixl 6 +, -

-- * Classes

class Num a where
  (+), (-), (*) :: a -> a -> a
  negate, abs, signum :: a -> a
  fromInteger :: Integer -> a
  x - y = x + negate y
  negate x = 0 - x
  -- This hidden method converts 64 bits that are read as unsigned. With `asWord`, it lets `fromIntegral` convert a word
  -- without making a big integer.
  fromWord :: Int -> a
  fromWord bits = fromInteger (unsignedToInteger bits)

class (Num a, Ord a) => Real a where
  toRational :: a -> Rational
  -- This hidden method gives the value of a floating-point number. With `fromDouble`, it lets `realToFrac` avoid making
  -- a ratio, and keep infinities.
  asDouble :: a -> Maybe Double
  asDouble _ = Nothing

class (Real a, Enum a) => Integral a where
  quot, rem, div, mod :: a -> a -> a
  quotRem, divMod :: a -> a -> (a, a)
  toInteger :: a -> Integer
  quot n d = fst (quotRem n d)
  rem n d = snd (quotRem n d)
  div n d = fst (divMod n d)
  mod n d = snd (divMod n d)
  divMod n d = case quotRem n d of
    (q, r) | r /= 0 && (r < 0) /= (d < 0) -> (q - 1, r + d)
           | otherwise -> (q, r)
  -- This hidden method is `gcd`, so that `Integer` can use the runtime's algorithm.
  commonDivisor :: a -> a -> a
  commonDivisor x y = go (abs x) (abs y) where go a b = if b == 0 then a else go b (rem a b)
  -- This hidden method gives the bits of an unsigned number of 64 bits, and `Nothing` for any other type.
  asWord :: a -> Maybe Int
  asWord _ = Nothing

class Num a => Fractional a where
  (/) :: a -> a -> a
  recip :: a -> a
  fromRational :: Rational -> a
  x / y = x * recip y
  recip x = 1 / x
  -- This hidden method is the other half of `asDouble`.
  fromDouble :: Double -> a
  fromDouble x = fromRational (toRational x)

class Fractional a => Floating a where
  pi :: a
  exp, log, sqrt, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh :: a -> a
  (**), logBase :: a -> a -> a
  log1p, expm1, log1pexp, log1mexp :: a -> a
  sqrt x = x ** 0.5
  base ** power = exp (log base * power)
  logBase base x = log x / log base
  tan x = sin x / cos x
  tanh x = sinh x / cosh x
  log1p x = log (1 + x)
  expm1 x = exp x - 1
  log1pexp x = log1p (exp x)
  log1mexp x = log1p (negate (exp x))

class (Real a, Fractional a) => RealFrac a where
  properFraction :: Integral b => a -> (b, a)
  truncate, round, ceiling, floor :: Integral b => a -> b
  truncate x = fst (properFraction x)
  ceiling x = case properFraction x of (whole, rest) -> if rest > 0 then whole + 1 else whole
  floor x = case properFraction x of (whole, rest) -> if rest < 0 then whole - 1 else whole
  round x = case properFraction x of
    (whole, rest) | abs rest < 0.5 || abs rest == 0.5 && even whole -> whole
                  | rest < 0 -> whole - 1
                  | otherwise -> whole + 1

class (RealFrac a, Floating a) => RealFloat a where
  floatRadix :: a -> Integer
  floatDigits, exponent :: a -> Int
  floatRange :: a -> (Int, Int)
  decodeFloat :: a -> (Integer, Int)
  encodeFloat :: Integer -> Int -> a
  significand :: a -> a
  scaleFloat :: Int -> a -> a
  isNaN, isInfinite, isDenormalized, isNegativeZero, isIEEE :: a -> Bool
  atan2 :: a -> a -> a
  exponent x = case decodeFloat x of { (0, _) -> 0; (_, power) -> power + floatDigits x }
  significand x = encodeFloat (fst (decodeFloat x)) (negate (floatDigits x))
  -- The shift is clamped, so that the sum cannot overflow. A larger one would give the same infinity or zero.
  scaleFloat by x
    | x == 0 || isNaN x || isInfinite x = x
    | otherwise =
        case decodeFloat x of (mantissa, power) -> encodeFloat mantissa (power + max (-100000) (min 100000 by))
  -- The angle comes from the quotient, as in GHC, so unlike C's it is a NaN if both arguments are infinite.
  atan2 y x
    | isNaN x || isNaN y = x + y
    | x > 0 = atan (y / x)
    | y < 0 || isNegativeZero y = negate (upperAngle (negate y))
    | otherwise = upperAngle y
    where
      upperAngle height
        | x < 0 = pi + atan (height / x)
        | height > 0 = pi / 2
        | isNegativeZero x = pi
        | otherwise = height

-- * Functions on any number

subtract :: Num a => a -> a -> a
subtract amount x = x - amount

even, odd :: Integral a => a -> Bool
even n = mod n 2 == 0
odd n = mod n 2 /= 0

gcd, lcm :: Integral a => a -> a -> a
gcd = commonDivisor
lcm x y = if x == 0 || y == 0 then 0 else abs (quot x (gcd x y) * y)

(^) :: (Num a, Integral b) => a -> b -> a
base ^ power = if power == 2 then base * base else unrolledPower base power

-- Makes the products that `raised` would for a small power. It is apart from `^`, so that it is inlined only where the
-- power is known.
unrolledPower :: (Num a, Integral b) => a -> b -> a
unrolledPower base power
  | power == 3 = square * base
  | power == 4 = square * square
  | power == 5 = square * square * base
  | otherwise = raised base power
  where square = base * base

-- Raises to a power by repeated squaring.
raised :: (Num a, Integral b) => a -> b -> a
raised base power
  | power < 0 = errorWithoutStackTrace "Negative exponent"
  | power == 0 = 1
  | even power = raised (base * base) (quot power 2)
  | power == 1 = base
  | otherwise = finish base (quot power 2) base
  where
    -- This computes product' * (x * x) ^ n. It stops at 1, so that every path needs `x`, which can then be unboxed.
    finish x n product'
      | even n = finish square (quot n 2) product'
      | n == 1 = square * product'
      | otherwise = finish square (quot n 2) (square * product')
      where square = x * x

(^^) :: (Fractional a, Integral b) => a -> b -> a
base ^^ power = if power < 0 then recip (base ^ negate power) else base ^ power

fromIntegral :: (Integral a, Num b) => a -> b
fromIntegral n = case asWord n of { Nothing -> fromInteger (toInteger n); Just bits -> fromWord bits }

realToFrac :: (Real a, Fractional b) => a -> b
realToFrac x = maybe (fromRational (toRational x)) fromDouble (asDouble x)

-- * Ratios

-- A ratio is always in lowest terms, with a positive denominator.
data Ratio a = !a :% !a deriving Eq

type Rational = Ratio Integer

(%) :: Integral a => a -> a -> Ratio a
n % d
  | d == 0 = throw RatioZeroDenominator
  | otherwise = let common = gcd n d * signum d in quot n common :% quot d common

-- Makes the argument of `fromRational` for a fractional literal. It is not overloaded, so the compiler can call it
-- without a dictionary.
literalRatio :: Integer -> Integer -> Rational
literalRatio n d = n % d

numerator, denominator :: Ratio a -> a
numerator (n :% _) = n
denominator (_ :% d) = d

instance Integral a => Ord (Ratio a) where
  compare (a :% b) (c :% d) = compare (a * d) (c * b)

instance Integral a => Num (Ratio a) where
  (a :% b) + (c :% d) = (a * d + c * b) % (b * d)
  (a :% b) - (c :% d) = (a * d - c * b) % (b * d)
  (a :% b) * (c :% d) = (a * c) % (b * d)
  negate (n :% d) = negate n :% d
  abs (n :% d) = abs n :% d
  signum (n :% _) = signum n :% 1
  fromInteger n = fromInteger n :% 1

instance Integral a => Real (Ratio a) where
  toRational (n :% d) = toInteger n :% toInteger d

instance Integral a => Fractional (Ratio a) where
  (a :% b) / (c :% d) = (a * d) % (b * c)
  fromRational (n :% d) = fromInteger n % fromInteger d

instance Integral a => RealFrac (Ratio a) where
  properFraction (n :% d) = case quotRem n d of (whole, rest) -> (fromIntegral whole, rest :% d)

instance Integral a => Enum (Ratio a) where
  succ x = x + 1
  pred x = x - 1
  toEnum = fromIntegral
  fromEnum = truncate
  enumFrom = fractionalFrom
  enumFromThen = fractionalFromThen
  enumFromTo = fractionalFromTo
  enumFromThenTo = fractionalFromThenTo

instance Show a => Show (Ratio a) where
  showsPrec level (n :% d) = showParen (level > 7) (showsPrec 8 n . showString " % " . showsPrec 8 d)

instance (Integral a, Read a) => Read (Ratio a) where
  readsPrec level = readParen (level > 7) $ \s ->
    [(n % d, s) | (n, s) <- readsPrec 8 s, s <- readText "%" s, (d, s) <- readsPrec 8 s]
