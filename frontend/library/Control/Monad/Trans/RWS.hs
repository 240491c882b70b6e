-- Defines nothing of its own. It exports the lazy version of the monad.

module Control.Monad.Trans.RWS (module Control.Monad.Trans.RWS.Lazy) where

import Control.Monad.Trans.RWS.Lazy
