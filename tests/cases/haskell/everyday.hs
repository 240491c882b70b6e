-- Small parts of the library that real programs lean on.
import Data.Array.ST
import Data.Array.Unboxed
import Data.Bits
import Data.Char
import Data.Maybe
import Data.Ratio
import System.IO

sums :: UArray Int Double
sums = runSTUArray $ do
  cells <- newArray (0, 3) 0.5
  mapM_ (\i -> readArray cells (i - 1) >>= writeArray cells i . (+ fromIntegral i)) [1 .. 3]
  return cells

main = do
  print (sums, map toLower "MiXed É", filter isLower "MiXed é", 'x' `notElem` "abc", ['a', 'c' .. 'i'], minBound :: Char)
  print (xor 12 10 :: Int, xor 12 (shiftL 1 63) :: Word, shiftR maxBound 60 :: Word)
  print (abs (-3 % 4) * signum (negate (1 % 3)) + 2 - 1 % 6 :: Rational)
  print ("ab" < "b", "ab" <= "a", "b" > "ab", "" >= "", compare (1, 'b') (1, 'a'), listToMaybe "a" /= Nothing, () == ())
  print (min 1.5 (-2) :: Double, (0.1 :: Float) > 0.01, 0.1 :: Float)
  hSetBinaryMode stdout True
  putStrLn "\195\169"
