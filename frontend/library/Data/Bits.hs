-- Defines `toIntegralSized`, and default definitions for a user's instances of `Bits`.
-- Uses Base, from which it also exports the classes.

module Data.Bits (module Data.Bits, Bits (..), FiniteBits (..)) where

import Base

bitDefault :: (Bits a, Num a) => Int -> a
bitDefault = shiftL 1

testBitDefault :: (Bits a, Num a) => a -> Int -> Bool
testBitDefault x at = bit at .&. x /= 0

-- Each step clears the lowest bit that is set.
popCountDefault :: (Bits a, Num a) => a -> Int
popCountDefault x = length (takeWhile (/= 0) (iterate (\left -> left .&. (left - 1)) x))

toIntegralSized :: (Integral a, Integral b, Bits a, Bits b) => a -> Maybe b
toIntegralSized x = let y = fromIntegral x in if toInteger y == toInteger x then Just y else Nothing
