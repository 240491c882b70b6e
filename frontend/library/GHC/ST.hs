-- Defines nothing of its own. It exports `ST` from Base, and some of Control.Monad.ST.Unsafe.

module GHC.ST (ST, runST, unsafeInterleaveST, unsafeDupableInterleaveST) where

import Base
import Control.Monad.ST.Unsafe
