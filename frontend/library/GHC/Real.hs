-- Defines helpers for writing instances of the numeric classes.
-- Uses Base and Numeric, and exports the classes, their functions, and `Ratio` with its constructor.

module GHC.Real
  ( module GHC.Real, Real (toRational), Integral (quot, rem, div, mod, quotRem, divMod, toInteger)
  , Fractional ((/), recip, fromRational), RealFrac (..), Ratio (..), Rational, (%), numerator, denominator
  , fromIntegral, realToFrac, even, odd, (^), (^^), gcd, lcm, showSigned
  ) where

import Base
import Numeric (showSigned)

-- * Ratios

ratioPrec, ratioPrec1 :: Int
ratioPrec = 7
ratioPrec1 = ratioPrec + 1

infinity, notANumber :: Rational
infinity = 1 :% 0
notANumber = 0 :% 0

-- Unlike `%`, this leaves the signs where they are.
reduce :: Integral a => a -> a -> Ratio a
reduce n d = if d == 0 then ratioZeroDenominatorError else let common = gcd n d in quot n common :% quot d common

-- * Errors

divZeroError, overflowError, underflowError, ratioZeroDenominatorError :: a
divZeroError = divideByZero
overflowError = overflow
underflowError = throw Underflow
ratioZeroDenominatorError = throw RatioZeroDenominator

-- * Ranges

numericEnumFrom :: Fractional a => a -> [a]
numericEnumFrom = fractionalFrom

numericEnumFromThen :: Fractional a => a -> a -> [a]
numericEnumFromThen = fractionalFromThen

numericEnumFromTo :: (Ord a, Fractional a) => a -> a -> [a]
numericEnumFromTo = fractionalFromTo

numericEnumFromThenTo :: (Ord a, Fractional a) => a -> a -> a -> [a]
numericEnumFromThenTo = fractionalFromThenTo

integralEnumFrom :: (Integral a, Bounded a) => a -> [a]
integralEnumFrom first = integralEnumFromTo first maxBound

integralEnumFromThen :: (Integral a, Bounded a) => a -> a -> [a]
integralEnumFromThen first second = integralEnumFromThenTo first second (if second >= first then maxBound else minBound)

integralEnumFromTo :: Integral a => a -> a -> [a]
integralEnumFromTo first final = map fromInteger [toInteger first .. toInteger final]

integralEnumFromThenTo :: Integral a => a -> a -> a -> [a]
integralEnumFromThenTo first second final = map fromInteger [toInteger first, toInteger second .. toInteger final]
