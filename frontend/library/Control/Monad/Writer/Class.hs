-- Defines nothing of its own. It exports the class `MonadWriter` from Control.Monad.Classes.

module Control.Monad.Writer.Class (MonadWriter (..), listens, censor) where

import Control.Monad.Classes
