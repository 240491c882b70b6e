-- Defines nothing of its own. It exports Control.Monad.State, which is the lazy state monad.

module Control.Monad.State.Lazy (module Control.Monad.State) where

import Control.Monad.State
