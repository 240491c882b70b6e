-- The numeric classes at their edges.
import Control.Exception
import Data.Bits
import Data.Complex
import Data.Int
import Data.Ratio
import Data.Word
import Numeric

attempt :: Show a => a -> IO ()
attempt x = try (evaluate (length (show x))) >>= either (\e -> putStrLn (head (lines (show (e :: SomeException))))) (const (print x))

divisions :: (Integral a, Show a) => a -> IO ()
divisions n = print [(quotRem a b, divMod a b) | a <- [n, -n], b <- [3, -3]]

bits :: (FiniteBits a, Num a, Show a, Bounded a) => a -> IO ()
bits x = print (complement x, rotate x 3, rotateR x 9, shift x (-2), shiftL x 70, shiftR (minBound + x) 70, popCount (-x), countLeadingZeros x, countTrailingZeros x, finiteBitSize x, isSigned x, testBit x 100)

floats :: (RealFloat a, Show a, Read a, Enum a) => a -> IO ()
floats x = do
  print (x, 1 / 0 + x, 0 / 0 + x, -0 * x, x * 1e7, x / 1e3, 12345678 + x, sqrt x, x ** x, exp x, logBase 2 x, atan2 (-x) (-1))
  print (decodeFloat x, significand x, exponent x, scaleFloat 10 x, floatDigits x, floatRange x, floatRadix x, isIEEE x)
  print (map round [0.5, 1.5, 2.5, -0.5 + 0 * x, -1.5], map ceiling [x, -x], map floor [x, -x], properFraction (-x - 3) `asTypeOf` (0, x))
  print (isNegativeZero (-0 * x), isNegativeZero (abs (-0 * x)), signum (-0 * x), isDenormalized (encodeFloat 1 (fst (floatRange x) - 3) `asTypeOf` x), max (0 / 0) x, compare (0 / 0) x)
  print (toRational x, fromRational (1 % 3) `asTypeOf` x, read "1e-400" `asTypeOf` x, read " ( -3 ) " `asTypeOf` x, [x, 0 .. -0.3], succ x, fromEnum (x * 30), truncate (x * 1e30) :: Integer)
  print (showEFloat (Just 2) x "", showFFloat (Just 0) (x * 25) "", showGFloat Nothing (x / 100) "", showEFloat (Just 0) x "", showFFloat Nothing (x * 1e10) "", floatToDigits 2 x)

main :: IO ()
main = do
  divisions (7 :: Int) >> divisions (7 :: Integer) >> divisions (2 ^ 70 :: Integer) >> divisions (7 :: Int8) >> divisions (7 :: Word16) >> divisions (7 :: Word)
  mapM_ attempt [minBound `div` (-1), minBound `quot` (-1), minBound `mod` (-1), minBound `rem` (-1), 1 `mod` 0, abs minBound, 2 ^ (-1), gcd 0 0, lcm 0 3, gcd minBound 6, shiftL 1 (-1) :: Int]
  mapM_ attempt [minBound `div` (-1), fromIntegral (300 :: Int), read "129" :: Int8]
  mapM_ attempt [fromIntegral (-1 :: Int), 0 - 1, maxBound `div` 2, truncate (1e19 :: Double) :: Word64]
  attempt (1 % 0 :: Rational) >> attempt (recip 0 :: Rational) >> attempt (toEnum (-1) :: Char)
  bits (12 :: Int) >> bits (12 :: Int8) >> bits (12 :: Word8) >> bits (12 :: Int32) >> bits (12 :: Word64)
  print [shiftR (-(2 ^ 70)) 69, (-5) .&. (2 ^ 70 - 1), complement (2 ^ 64), xor (-1) (2 ^ 65), setBit 0 80, toInteger (popCount (-(2 ^ 70) :: Integer)), clearBit (-1) 66 :: Integer]
  floats (0.1 :: Double) >> floats (0.1 :: Float)
  print (5.0e-324, 1.7976931348623157e308, 9007199254740993 :: Double, fromIntegral (2 ^ 53 + 1 :: Integer) :: Double, 1e23, 0.1 + 0.2, 9999999.0, 1.0e-45 :: Float, realToFrac (0.1 :: Float) :: Double)
  print (3 % (-6), Just (1 % 2), truncate (-7 % 2), round (5 % 2), [1 % 2, 1 .. 2], read "3 % 4" :: Rational, approxRational pi 0.001, (2 % 3) ^^ (-2), fromIntegral (3 :: Word8) / 2 :: Ratio Int)
  print (sqrt ((-4) :+ 0), (1 :+ 2) / (3 :+ 4), abs (3 :+ 4), signum (0 :+ 2), polar (0 :+ 1), exp (0 :+ 0), conjugate (1 :+ (-1)), read "1.0 :+ 2.0" :: Complex Double)
  print (showHex (255 :: Int) "", showOct (2 ^ 70) "", readHex "fFx" :: [(Int, String)], readDec "-1" :: [(Int, String)], readSigned readDec "-1 x" :: [(Int, String)], readFloat "1.5e2z" :: [(Rational, String)], lexDigits "12a")
  print ([maxBound - 1 ..] :: [Int], [minBound + 1, minBound ..] :: [Int], take 2 [1, 1 .. 1], [3 .. 1] :: [Word8], [250, 253 ..] :: [Word8], take 2 [minBound .. maxBound :: Int], ['c', 'b' .. 'a'], [(), () .. ()] !! 2)
  print (reads "0x1fz" :: [(Int, String)], reads "1.5" :: [(Int, String)], reads "- 3" :: [(Integer, String)], lex " <= x", lex "'a' b", lex "1e+3x", reads "\"a\\nb\"c" :: [(String, String)], read "( 1 , True , () )" :: (Int, Bool, ()))
