-- Defines nothing of its own. It exports the lazy state monad, with its class and the functions on any monad.

module Control.Monad.State.Lazy (module Exported) where

import Control.Monad as Exported
import Control.Monad.Fix as Exported
import Control.Monad.State.Class as Exported
import Control.Monad.Trans as Exported
import Control.Monad.Trans.State.Lazy as Exported
  ( State, StateT (..), runState, evalState, evalStateT, execState, execStateT, mapState
  , mapStateT, withState, withStateT
  )
