-- Defines nothing of its own. It exports the lazy version of the monad.

module Control.Monad.Trans.State (module Control.Monad.Trans.State.Lazy) where

import Control.Monad.Trans.State.Lazy
