-- Defines functions that show and read numbers in several bases and formats.
-- Uses Base, from which it also exports the functions that show floating-point numbers.

module Numeric
  (module Numeric, showFloat, showEFloat, showFFloat, floatToDigits, Floating (..)) where

import Base

-- * Showing

showGFloat :: RealFloat a => Maybe Int -> a -> ShowS
showGFloat places x = if x /= 0 && (abs x < 0.1 || abs x >= 1.0e7) then showEFloat places x else showFFloat places x

-- These two write a point even if no digit follows it, unless there is an exponent.
showFFloatAlt, showGFloatAlt :: RealFloat a => Maybe Int -> a -> ShowS
showFFloatAlt places x = _withPoint (showFFloat places x "")
showGFloatAlt places x = _withPoint (showGFloat places x "")

_withPoint :: String -> ShowS
_withPoint text = showString (if all isDigit (dropWhile (== '-') text) then text ++ "." else text)

-- Shows a number in hexadecimal, with a power of two, as C's `%a` does.
showHFloat :: RealFloat a => a -> ShowS
showHFloat x
  | isNaN x || isInfinite x = showFloat x
  | x < 0 || isNegativeZero x = showChar '-' . showHFloat (negate x)
  | x == 0 = showString "0x0p+0"
  | otherwise = showString "0x1" . showString (['.' | not (null digits)] ++ digits) . showChar 'p' . shows power
  where
    power = exponent x - 1
    -- Each step takes four bits from the front of the fraction, until none is left.
    fractions = takeWhile (/= 0) (iterate (\left -> 16 * left - fromInteger (floor (16 * left))) first)
    first = toRational x / 2 ^^ power - 1
    digits = [intToDigit (floor (16 * left)) | left <- fractions]

showSigned :: Real a => (a -> ShowS) -> Int -> a -> ShowS
showSigned unsigned level x = if x < 0 then showParen (level > 6) (showChar '-' . unsigned (negate x)) else unsigned x

showIntAtBase :: Integral a => a -> (Int -> Char) -> a -> ShowS
showIntAtBase base digit number
  | base <= 1 = error "Numeric.showIntAtBase: applied to unsupported base"
  | number < 0 = error "Numeric.showIntAtBase: applied to negative number"
  | otherwise = go number
  where
    go n rest = case quotRem n base of
      (higher, own) -> (if higher == 0 then id else go higher) (digit (fromIntegral own) : rest)

showInt, showHex, showOct :: Integral a => a -> ShowS
showInt = showIntAtBase 10 intToDigit
showHex = showIntAtBase 16 intToDigit
showOct = showIntAtBase 8 intToDigit

-- * Reading

readInt :: Num a => a -> (Char -> Bool) -> (Char -> Int) -> ReadS a
readInt base isOne valueOf text =
  [(foldl' (\n c -> n * base + fromIntegral (valueOf c)) 0 digits, rest) | (digits@(_ : _), rest) <- [span isOne text]]

readDec, readHex, readOct :: (Eq a, Num a) => ReadS a
readDec = readInt 10 isDigit digitToInt
readHex = readInt 16 isHexDigit digitToInt
readOct = readInt 8 isOctDigit digitToInt

readFloat :: RealFrac a => ReadS a
readFloat text = [(fromRational (decimalValue number), rest) | (number, rest) <- readDecimal text]

readSigned :: Real a => ReadS a -> ReadS a
readSigned unsigned = readsNegatable unsigned 0

lexDigits :: ReadS String
lexDigits text = [split | split@(_ : _, _) <- [span isDigit text]]

fromRat :: RealFloat a => Rational -> a
fromRat = fromRational
