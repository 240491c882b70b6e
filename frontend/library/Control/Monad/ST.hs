-- Defines `fixST`.
-- Uses Base, from which it also exports `ST` and `runST`, and System.IO for `fixIO`.

module Control.Monad.ST (ST, runST, fixST, RealWorld, stToIO) where

import Base
import System.IO (fixIO)

fixST :: (a -> ST s a) -> ST s a
fixST f = ST (fixIO (\later -> case f later of ST action -> action))
