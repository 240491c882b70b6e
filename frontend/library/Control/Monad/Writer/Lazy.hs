-- Defines nothing of its own. It exports the lazy writer monad, its class, the monoids and the functions on monads.

module Control.Monad.Writer.Lazy (module Exported) where

import Control.Monad as Exported
import Control.Monad.Error.Message ()
import Control.Monad.Fix as Exported
import Control.Monad.Trans as Exported
import Control.Monad.Trans.Writer.Lazy as Exported
  (Writer, WriterT (..), runWriter, execWriter, execWriterT, mapWriter, mapWriterT)
import Control.Monad.Writer.Class as Exported
import Data.Monoid as Exported
