-- Defines `fixST`.
-- Uses Base, from which it also exports `ST` and `runST`, and Control.Monad.Fix.

module Control.Monad.ST (ST, runST, fixST, RealWorld, stToIO) where

import Base
import Control.Monad.Fix

fixST :: (a -> ST s a) -> ST s a
fixST = mfix
