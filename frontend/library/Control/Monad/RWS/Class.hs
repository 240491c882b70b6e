-- Defines nothing of its own. It exports the class `MonadRWS` and its superclasses from Control.Monad.Classes.

module Control.Monad.RWS.Class
  (MonadRWS, MonadReader (..), asks, MonadWriter (..), listens, censor, MonadState (..), modify, modify', gets) where

import Control.Monad.Classes
