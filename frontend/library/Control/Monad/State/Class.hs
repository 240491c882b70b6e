-- Defines nothing of its own. It exports the class `MonadState` from Control.Monad.Classes.

module Control.Monad.State.Class (MonadState (..), modify, modify', gets) where

import Control.Monad.Classes
