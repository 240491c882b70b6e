-- Defines nothing of its own. It exports the lazy version of the monad.

module Control.Monad.Writer (module Control.Monad.Writer.Lazy) where

import Control.Monad.Writer.Lazy
