-- Ranges that span a whole type, and floating-point numbers that are not finite.
import Data.Int
import Data.Word

ranges :: (Bounded a, Enum a, Show a) => a -> IO ()
ranges sample = do
  let low = minBound `asTypeOf` sample
      high = maxBound `asTypeOf` sample
  print (map (take 3) [[low ..], [low, succ low ..], [high, pred high .. low], [low, high ..], [high, low ..]])

specials :: (RealFloat a, Show a) => a -> IO ()
specials zero = do
  let infinity = 1 / zero
      nan = abs (zero / zero)
      corners = [infinity, -infinity, zero, -zero, 1, -2.5, nan]
  mapM_ describe [infinity, -infinity, nan, negate nan]
  mapM_ (\y -> print (map (atan2 y) corners)) corners
  print (encodeFloat (2 ^ 2000) maxBound `asTypeOf` zero)
  where
    describe x = do
      let wholes = [truncate x, round x, floor x, ceiling x, fst (properFraction x)] :: [Integer]
      print (x, decodeFloat x, exponent x, significand x, snd (properFraction x), isNegativeZero x)
      print (map (`rem` 1000003) wholes, toRational x == fromInteger (head wholes))

main :: IO ()
main = do
  ranges (0 :: Int) >> ranges (0 :: Int8) >> ranges (0 :: Int64) >> ranges (0 :: Word) >> ranges (0 :: Word32)
  specials (0 :: Double)
  specials (0 :: Float)
