-- Defines nothing of its own. It exports the strict `RWS` monad, its classes, the monoids and the functions on monads.

module Control.Monad.RWS.Strict (module Exported) where

import Control.Monad as Exported
import Control.Monad.Error.Message ()
import Control.Monad.Fix as Exported
import Control.Monad.RWS.Class as Exported
import Control.Monad.Trans as Exported
import Control.Monad.Trans.RWS.Strict as Exported
  (RWS, RWST (..), rws, runRWS, evalRWS, evalRWST, execRWS, execRWST, mapRWS, mapRWST, withRWS, withRWST)
import Data.Monoid as Exported
