-- Defines numbers with a fixed number of decimal places, and division with remainder for any real type.
-- Uses Base.

module Data.Fixed (module Data.Fixed) where

import Base

-- * Division of real numbers

div' :: (Real a, Integral b) => a -> a -> b
div' n d = floor (toRational n / toRational d)

mod' :: Real a => a -> a -> a
mod' n d = n - fromInteger (div' n d) * d

divMod' :: (Real a, Integral b) => a -> a -> (b, a)
divMod' n d = let whole = div' n d in (whole, n - fromIntegral whole * d)

-- * Fixed precision

-- The integer counts units, and the resolution is how many of them make 1. An inexact result is rounded down.
newtype Fixed a = MkFixed Integer deriving (Eq, Ord, Enum)

class HasResolution a where
  resolution :: p a -> Integer

-- Makes a number from a function that gives its units at any resolution.
_atResolution :: forall a. HasResolution a => (Integer -> Integer) -> Fixed a
_atResolution units = MkFixed (units (resolution (MkFixed 0 :: Fixed a)))

instance HasResolution a => Num (Fixed a) where
  MkFixed a + MkFixed b = MkFixed (a + b)
  MkFixed a - MkFixed b = MkFixed (a - b)
  MkFixed a * MkFixed b = _atResolution (div (a * b))
  negate (MkFixed a) = MkFixed (negate a)
  abs (MkFixed a) = MkFixed (abs a)
  signum (MkFixed a) = fromInteger (signum a)
  fromInteger n = _atResolution (n *)

instance HasResolution a => Real (Fixed a) where toRational x@(MkFixed units) = units % resolution x

instance HasResolution a => Fractional (Fixed a) where
  MkFixed a / MkFixed b = _atResolution (\one -> div (a * one) b)
  fromRational (n :% d) = _atResolution (\one -> div (n * one) d)

instance HasResolution a => RealFrac (Fixed a) where
  properFraction x = let whole = truncate (toRational x) in (fromInteger whole, x - fromInteger whole)

instance HasResolution a => Show (Fixed a) where
  showsPrec level x = showParen (level > 6 && x < 0) (showString (showFixed False x))

instance HasResolution a => Read (Fixed a) where
  readsPrec = readsNegatable $ \text ->
    [ (fromRational (decimalValue number), rest)
    | (number@(_, power), rest) <- readUnsigned text
    , null power || all (`notElem` "eE") (fst (consumed text rest)) ]

-- Shows a number with all its places, or without the zeros at its end if the first argument is true.
showFixed :: HasResolution a => Bool -> Fixed a -> String
showFixed trims x@(MkFixed units)
  | units < 0 = '-' : showFixed trims (negate x)
  | otherwise = show whole ++ if null shown then "" else '.' : shown
  where
    one = resolution x
    (whole, part) = divMod units one
    places = length (takeWhile (< one) (iterate (* 10) 1))
    -- If the resolution is no power of ten, rounding up here makes the text read back as the same number.
    digits = show (div (part * 10 ^ places + one - 1) one)
    padded = replicate (places - length digits) '0' ++ digits
    shown = if trims then reverse (dropWhile (== '0') (reverse padded)) else padded

-- * Resolutions

data E0
instance HasResolution E0 where resolution _ = 1
type Uni = Fixed E0

data E1
instance HasResolution E1 where resolution _ = 10
type Deci = Fixed E1

data E2
instance HasResolution E2 where resolution _ = 100
type Centi = Fixed E2

data E3
instance HasResolution E3 where resolution _ = 1000
type Milli = Fixed E3

data E6
instance HasResolution E6 where resolution _ = 1000000
type Micro = Fixed E6

data E9
instance HasResolution E9 where resolution _ = 1000000000
type Nano = Fixed E9

data E12
instance HasResolution E12 where resolution _ = 1000000000000
type Pico = Fixed E12
