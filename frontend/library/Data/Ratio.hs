-- Defines `approxRational`.
-- Uses Base, from which it also exports `Ratio` and its operations.

module Data.Ratio (Ratio, Rational, (%), numerator, denominator, approxRational) where

import Base

-- Gives the simplest ratio within a distance of a number. If the interval has an integer in it, that is the one nearest
-- to zero. Otherwise both ends have the same whole part, which is the next term of a continued fraction, and the search
-- goes on between the reciprocals of what is left.
approxRational :: RealFrac a => a -> a -> Rational
approxRational x distance =
  simplest (toRational x - abs (toRational distance)) (toRational x + abs (toRational distance))
  where
    simplest low high
      | high < 0 = negate (simplest (negate high) (negate low))
      | low <= 0 = 0
      | fromInteger (ceiling low) <= high = fromInteger (ceiling low)
      | otherwise =
          let whole = fromInteger (floor low) in whole + recip (simplest (recip (high - whole)) (recip (low - whole)))
