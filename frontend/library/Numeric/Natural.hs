-- Defines `Natural`, an `Integer` that is never negative.
-- Uses Base.

module Numeric.Natural (Natural) where

import Base

-- No division of such numbers gives a negative one, so `Integral` needs no checks.
newtype Natural = Natural Integer deriving (Eq, Ord, Real, Integral, Ix)

instance Show Natural where showsPrec = showsIntegral
instance Read Natural where readsPrec level text = [(Natural n, rest) | (n, rest) <- readsInteger level text, n >= 0]

instance Num Natural where
  Natural a + Natural b = Natural (a + b)
  Natural a - Natural b = fromInteger (a - b)
  Natural a * Natural b = Natural (a * b)
  abs n = n
  signum (Natural n) = Natural (signum n)
  fromInteger n = if n < 0 then throw Underflow else Natural n

instance Enum Natural where
  succ n = n + 1
  pred n = n - 1
  toEnum n = if n < 0 then errorWithoutStackTrace "toEnum: unexpected negative Int" else Natural (toInteger n)
  fromEnum (Natural n) = fromInteger n
  enumFrom (Natural first) = map Natural [first ..]
  enumFromTo (Natural first) (Natural final) = map Natural [first .. final]
  enumFromThen (Natural first) (Natural second) = map Natural (takeWhile (>= 0) [first, second ..])
  enumFromThenTo (Natural first) (Natural second) (Natural final) = map Natural [first, second .. final]

instance Bits Natural where
  Natural a .&. Natural b = Natural (a .&. b)
  Natural a .|. Natural b = Natural (a .|. b)
  xor (Natural a) (Natural b) = Natural (xor a b)
  complement _ = errorWithoutStackTrace "Bits.complement: Natural complement undefined"
  shiftL (Natural n) by = Natural (shiftL n by)
  shiftR (Natural n) by = Natural (shiftR n by)
  rotate = shift
  zeroBits = Natural 0
  bit at = Natural (bit at)
  clearBit (Natural n) at = Natural (clearBit n at)
  bitSizeMaybe _ = Nothing
  popCount (Natural n) = popCount n
  isSigned _ = False
