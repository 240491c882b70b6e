-- Naturals, fixed precision, the bits of floating-point numbers, and `printf` for a new type.
import Control.Exception
import Data.Bits
import Data.Fixed
import Data.Int
import Data.Word
import GHC.Float
import GHC.Real (Ratio (..), reduce)
import Numeric
import Numeric.Natural
import Text.Printf

data Point = Point Int Int

instance PrintfArg Point where
  formatArg (Point x y) directive
    | fmtChar (vFmt 'P' directive) == 'P' = formatString (show (x, y)) directive {fmtChar = 's'}
    | otherwise = formatInt x directive . showChar '/' . formatInt y directive

attempt :: Show a => a -> IO ()
attempt x = (evaluate x >>= print) `catch` \e -> putStrLn ("failed: " ++ show (e :: ArithException))

main :: IO ()
main = do
  mapM_ attempt [2 ^ 70, 2 - 3, fromInteger (-1), clearBit 7 1, 17 `mod` 5 :: Natural]
  print ([6, 4 ..] :: [Natural], reads "-1" :: [(Natural, String)])
  mapM_ attempt [snd (quotRem minBound (-1)), snd (divMod minBound (-1)), fst (quotRem minBound (-1)) :: Int]
  mapM_ attempt [snd (quotRem minBound (-1)), snd (divMod minBound (-1)), fst (divMod minBound (-1)) :: Int8]

  print (3.14159 :: Centi, 2 :: Uni, Just (-1.5 :: Deci), (-0.05) * 0.05 :: Centi, 1 / (-3) :: Milli, 1e-12 :: Pico)
  print (map (showFixed True) [1.5, 2 :: Milli], read "-1.239" :: Centi, [1, 1.5 .. 2 :: Deci], round (2.5 :: Deci))
  print (mod' 5.5 (-2 :: Double), divMod' (7 :: Centi) 2.5 :: (Int, Centi), case reduce 4 6 of n :% d -> n + d)

  let floats = [0, -0, 1.5, -1.0e-45, 1.17549435e-38, 3.4e38, -1 / 0]
  print (map castFloatToWord32 floats, map (castWord32ToFloat . castFloatToWord32) floats)
  print (isNaN (castWord32ToFloat 0x7FC00000), castDoubleToWord64 (-2), float2Double 0.1, double2Int (-2.7))
  print ([showHFloat x "" | x <- [212.21, 0, 1, -0.5, 5e-324, 1 / 0 :: Double]], showHFloat (-12.76 :: Float) "")
  print (showFFloatAlt (Just 0) 12 "", showGFloatAlt (Just 0) 1.2e12 "", log1p 1e-20, expm1 1e-20, log1pexp 1000)
  print (bitReverse8 3, bitReverse32 1)

  printf "%v|%-8P|%+03d|%*d|%.*f\n" (Point 1 2) (Point 3 4) (Point 5 (-6)) (-3 :: Int) (7 :: Natural) (1 :: Int) (2.25 :: Double)
  printf "%hhx %hx %x %u\n" (-1 :: Int) (-1 :: Int) (-1 :: Int8) (-1 :: Int32)
