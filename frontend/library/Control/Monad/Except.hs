-- Defines nothing of its own. It exports the exception monad, with its class and the functions on any monad.

module Control.Monad.Except (module Exported) where

import Control.Monad as Exported
import Control.Monad.Error.Class as Exported (MonadError (..), liftEither)
import Control.Monad.Fix as Exported
import Control.Monad.Trans as Exported
import Control.Monad.Trans.Except as Exported
  (Except, ExceptT (..), runExcept, runExceptT, mapExcept, mapExceptT, withExcept, withExceptT)
