module Data.Ratio (Ratio, Rational, (%), numerator, denominator, approxRational) where

import Base

-- The simplest ratio within a distance, by way of continued fractions.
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
