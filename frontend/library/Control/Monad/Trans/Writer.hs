-- Defines nothing of its own. It exports the lazy version of the monad.

module Control.Monad.Trans.Writer (module Control.Monad.Trans.Writer.Lazy) where

import Control.Monad.Trans.Writer.Lazy
