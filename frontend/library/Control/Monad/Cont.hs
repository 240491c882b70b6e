-- Defines nothing of its own. It exports the continuation monad, with its class and the functions on any monad.

module Control.Monad.Cont (module Exported) where

import Control.Monad as Exported
import Control.Monad.Cont.Class as Exported
import Control.Monad.Trans as Exported
import Control.Monad.Trans.Cont as Exported (Cont, ContT (..), cont, runCont, mapCont, mapContT, withCont, withContT)
