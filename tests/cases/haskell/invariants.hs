-- Work that a loop repeats may be floated. These are things that look alike each time, and must not be shared.
import Control.Exception
import Control.Monad
import Control.Monad.ST
import Data.Array
import Data.Array.IO
import Data.Array.ST
import Data.IORef
import System.IO.Unsafe

-- Each array starts as the same blank one, and is then written to.
counts, squares :: Int -> Array Int Int
counts n = accumArray (+) 0 (0, 3) [(i `mod` 4, i) | i <- [1 .. n]]
squares n = array (0, 3) [(i, n * i * i) | i <- [0 .. 3]]

marked :: Int -> [Int]
marked n = runST $ do
  cells <- newListArray (0, 5) (iterate (* 2) 1) :: ST s (STUArray s Int Int)
  writeArray cells n 0
  getElems cells

collatz :: Int -> Int
collatz 1 = 0
collatz n = 1 + collatz (if even n then n `div` 2 else 3 * n + 1)

-- What is invariant in the inner loop changes with the outer one.
table :: Int -> [[Int]]
table n = [[collatz i * j + collatz n | j <- [1 .. 4]] | i <- [1 .. n]]

wave :: Double -> Double
wave x = x * foldr (\n rest -> 1 + rest / n) 1 [1 .. 10]

failing :: Int -> Int
failing n = n + collatz 27 `div` collatz 1

main = do
  print (map (elems . counts) [1 .. 5], map (elems . squares) [1 .. 4])
  print (map marked [0 .. 4])
  mapM_ (print . table) [3 .. 6]
  counter <- newIORef 1
  replicateM 5 (unsafeInterleaveIO (modifyIORef counter (+ 1) >> fmap collatz (readIORef counter))) >>= print
  slots <- newArray (0, 0) 1 :: IO (IOUArray Int Int)
  forM_ [2 .. 7] $ \n -> writeArray slots 0 n >> unsafeInterleaveIO (fmap collatz (readArray slots 0)) >>= print
  forM_ [1 .. 4] $ \n -> try (evaluate (failing n)) >>= \result -> print (result :: Either ArithException Int)
  print (map wave [1 .. 4])
