module Control.Monad.State
  (module Control.Monad.State, module Control.Monad.State.Class, module Control.Monad, module Control.Monad.Trans
  , module Control.Monad.Fix) where

import Base
import Control.Monad
import Control.Monad.Fix
import Control.Monad.State.Class
import Control.Monad.Trans
import Data.Functor.Identity

{-# WITH Control/Monad/State/Transformer.inc #-}

_paired :: (a -> b -> c) -> (a, b) -> c
_paired f ~(x, y) = f x y
