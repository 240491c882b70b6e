-- Defines the strict state monad. Its code is in Transformer.inc, which Control.Monad.State shares.
-- Uses Base and Data.Functor.Identity, and exports Control.Monad and its modules Fix, State.Class and Trans.

module Control.Monad.State.Strict
  (module Control.Monad.State.Strict, module Control.Monad.State.Class, module Control.Monad
  , module Control.Monad.Trans, module Control.Monad.Fix
  ) where

import Base
import Control.Monad
import Control.Monad.Fix
import Control.Monad.State.Class
import Control.Monad.Trans
import Data.Functor.Identity

{-# WITH Control/Monad/State/Transformer.inc #-}

-- Each step is run as far as its pair before the next starts. A name that starts with an underscore is not exported.
_paired :: (a -> b -> c) -> (a, b) -> c
_paired f (x, y) = f x y
