-- The ends of what the library computes in special ways.
import Control.Exception
import System.IO
import System.IO.Error

data Suit = Clubs | Diamonds | Hearts | Spades | Joker deriving (Eq, Enum, Bounded, Show)

main = do
  print (read "Just -3" :: Maybe Int, read "[-1.5, (-2)]" :: [Double], readsPrec 11 "-7 x" :: [(Integer, String)])
  let top = maxBound :: Int
      bottom = minBound :: Int
  print ([top - 1 ..], [top .. top], [top .. bottom], [bottom .. bottom + 1], take 2 [bottom .. top], [1 .. 0 :: Int])
  print ([top - 3, top - 1 ..], [bottom + 2, bottom + 1 ..], [bottom, 0 .. top], [top, -1 .. bottom])
  print (take 3 [1, 1 .. 2 :: Int], [2, 2 .. 1 :: Int], [5, 3 .. 6 :: Int], [5, 7 .. 4 :: Int])
  print [(a, b) | a <- [minBound ..], b <- [minBound .. maxBound :: Suit], a == b]
  print [Just (sign * 2 ^ 63 + offset) | sign <- [1, -1], offset <- [-1, 0, 1]]
  print ([3 ^ n | n <- [0 .. 9]], 2 ^ 64 :: Int, 1.5 ^ 2, 0 ^ 0)
  try (evaluate (2 ^ (-1))) >>= either (\(ErrorCall message) -> putStrLn message) print
  tryIOError (openFile "missing/file" ReadMode) >>= either print (const (return ()))
