-- Defines conversions and a few operations on `Natural`.
-- Uses Base and Numeric.Natural, from which it also exports the type.

module GHC.Natural (module GHC.Natural, Natural) where

import Base
import Numeric.Natural

naturalToInteger :: Natural -> Integer
naturalToInteger = toInteger

naturalFromInteger :: Integer -> Natural
naturalFromInteger = fromInteger

naturalToWord :: Natural -> Word
naturalToWord = fromIntegral

wordToNatural :: Word -> Natural
wordToNatural = fromIntegral

minusNaturalMaybe :: Natural -> Natural -> Maybe Natural
minusNaturalMaybe a b = if a < b then Nothing else Just (a - b)

powModNatural :: Natural -> Natural -> Natural -> Natural
powModNatural base power modulus
  | power == 0 = mod 1 modulus
  | even power = ofSquare
  | otherwise = mod (base * ofSquare) modulus
  where ofSquare = powModNatural (mod (base * base) modulus) (quot power 2) modulus
