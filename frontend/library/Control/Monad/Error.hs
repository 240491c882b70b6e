-- Defines nothing of its own. It exports the deprecated `ErrorT`, with its classes and the functions on any monad.

module Control.Monad.Error (module Exported) where

import Control.Monad as Exported
import Control.Monad.Error.Class as Exported (Error (..), MonadError (..))
import Control.Monad.Fix as Exported
import Control.Monad.Trans as Exported
import Control.Monad.Trans.Error as Exported (ErrorT (..), mapErrorT)
