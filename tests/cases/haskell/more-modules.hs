-- The smaller modules of the library.
import Control.Arrow
import Control.Monad.Fix
import Data.Proxy
import Data.Void
import System.CPUTime
import System.IO

main = do
  print (((+ 1) &&& show >>> first negate >>> second length) 9, map (succ +++ not >>> show ||| show) [Left 1, Right True])
  print (runKleisli (Kleisli (\x -> [x, -x]) *** arr even) (1, 2), either absurd id (Right 1), Proxy :: Proxy Int)
  print (fmap (take 2) (mfix (\xs -> Just (1 : xs))), map (take 2) (mfix (\xs -> [1 : xs, 2 : xs])))
  getCPUTime >>= print . (>= 0)
  withFile "scratch" ReadWriteMode $ \h -> do
    hPutStr h "abcdef" >> hSeek h AbsoluteSeek 2
    sequence [fmap show (hGetChar h), fmap show (hTell h), fmap show (hFileSize h), fmap show (hGetEcho h)] >>= print
