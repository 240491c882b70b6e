-- Defines nothing of its own. It exports the lazy `RWS` monad, its classes, the monoids and the functions on monads.

module Control.Monad.RWS.Lazy (module Exported) where

import Control.Monad as Exported
import Control.Monad.Error.Message ()
import Control.Monad.Fix as Exported
import Control.Monad.RWS.Class as Exported
import Control.Monad.Trans as Exported
import Control.Monad.Trans.RWS.Lazy as Exported
  (RWS, RWST (..), rws, runRWS, evalRWS, evalRWST, execRWS, execRWST, mapRWS, mapRWST, withRWS, withRWST)
import Data.Monoid as Exported
