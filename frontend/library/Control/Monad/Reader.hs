-- Defines nothing of its own. It exports the reader monad, with its class and the functions on any monad.

module Control.Monad.Reader (module Exported) where

import Control.Monad as Exported
import Control.Monad.Error.Message ()
import Control.Monad.Fix as Exported
import Control.Monad.Reader.Class as Exported
import Control.Monad.Trans as Exported
import Control.Monad.Trans.Reader as Exported
  (Reader, ReaderT (..), runReader, mapReader, mapReaderT, withReader, withReaderT)
