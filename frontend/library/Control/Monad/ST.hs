module Control.Monad.ST (ST, runST, fixST, RealWorld, stToIO) where

import Base

fixST :: (a -> ST s a) -> ST s a
fixST f = ST $ do
  ref <- newIORef (error "fixST: the result is needed to compute itself")
  result <- unsafeInterleaveIO (readIORef ref) >>= \later -> case f later of ST action -> action
  writeIORef ref result
  return result
