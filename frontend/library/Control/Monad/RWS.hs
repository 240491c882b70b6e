-- Defines nothing of its own. It exports the lazy version of the monad.

module Control.Monad.RWS (module Control.Monad.RWS.Lazy) where

import Control.Monad.RWS.Lazy
