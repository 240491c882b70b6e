-- Defines the lazy state monad. Its code is in State/Transformer.inc, which Control.Monad.State.Strict shares.
-- Uses Base and Data.Functor.Identity, and exports Control.Monad and its modules Fix, State.Class and Trans.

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

-- A step's pair is evaluated only when one of its parts is needed. A name that starts with an underscore is not
-- exported.
_paired :: (a -> b -> c) -> (a, b) -> c
_paired f ~(x, y) = f x y
