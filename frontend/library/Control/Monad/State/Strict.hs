module Control.Monad.State.Strict
  (module Control.Monad.State.Strict, module Control.Monad.State.Class, module Control.Monad
  , module Control.Monad.Trans, fix) where

import Base
import Control.Monad
import Control.Monad.State.Class
import Control.Monad.Trans
import Data.Function (fix)
import Data.Functor.Identity

{-# WITH Control/Monad/State/Transformer.inc #-}

_paired :: (a -> b -> c) -> (a, b) -> c
_paired f (x, y) = f x y
