-- Defines conversions between `Double`, `Float`, integers and bits, and arithmetic that is restricted to one type.
-- Uses Base, Data.Word and Numeric, and exports the classes and the functions of the C library.

module GHC.Float
  ( module GHC.Float, Double, Float, Floating (..), RealFloat (..), showFloat, floatToDigits, fromRat, sqrtDouble
  , negateDouble, divideDouble, expDouble, logDouble, sinDouble, cosDouble, tanDouble, asinDouble, acosDouble
  , atanDouble, sinhDouble, coshDouble, tanhDouble, asinhDouble, acoshDouble, atanhDouble, log1pDouble, expm1Double
  , powerDouble, expFloat, logFloat, sinFloat, cosFloat, tanFloat, asinFloat, acosFloat, atanFloat, sinhFloat, coshFloat
  , tanhFloat, asinhFloat, acoshFloat, atanhFloat, log1pFloat, expm1Float, powerFloat
  ) where

import Base
import Data.Word
import Numeric (fromRat)

-- * Conversions

float2Double :: Float -> Double
float2Double (Float x) = x

double2Float :: Double -> Float
double2Float = single

int2Double :: Int -> Double
int2Double = fromIntegral

int2Float :: Int -> Float
int2Float = fromIntegral

word2Double :: Word -> Double
word2Double = fromIntegral

word2Float :: Word -> Float
word2Float = fromIntegral

double2Int :: Double -> Int
double2Int = truncate

float2Int :: Float -> Int
float2Int = truncate

-- * Bits

castDoubleToWord64 :: Double -> Word64
castDoubleToWord64 = fromIntegral . doubleToBits

castWord64ToDouble :: Word64 -> Double
castWord64ToDouble = bitsToDouble . fromIntegral

castFloatToWord32 :: Float -> Word32
castFloatToWord32 = fromIntegral . floatToBits

castWord32ToFloat :: Word32 -> Float
castWord32ToFloat = bitsToFloat . fromIntegral

-- * Arithmetic

plusDouble, minusDouble, timesDouble :: Double -> Double -> Double
plusDouble = (+)
minusDouble = (-)
timesDouble = (*)

plusFloat, minusFloat, timesFloat, divideFloat :: Float -> Float -> Float
plusFloat = (+)
minusFloat = (-)
timesFloat = (*)
divideFloat = (/)

fabsDouble :: Double -> Double
fabsDouble = abs

fabsFloat, negateFloat, sqrtFloat :: Float -> Float
fabsFloat = abs
negateFloat = negate
sqrtFloat = sqrt

-- * Showing

data FFFormat = FFExponent | FFFixed | FFGeneric

formatRealFloat :: RealFloat a => FFFormat -> Maybe Int -> a -> String
formatRealFloat style places x = case style of
  FFExponent -> showEFloat places x ""
  FFFixed -> showFFloat places x ""
  FFGeneric -> showGeneral places x ""

showSignedFloat :: RealFloat a => (a -> ShowS) -> Int -> a -> ShowS
showSignedFloat unsigned level x
  | x < 0 || isNegativeZero x = showParen (level > 6) (showChar '-' . unsigned (negate x))
  | otherwise = unsigned x
