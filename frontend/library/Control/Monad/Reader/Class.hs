-- Defines nothing of its own. It exports the class `MonadReader` from Control.Monad.Classes.

module Control.Monad.Reader.Class (MonadReader (..), asks) where

import Control.Monad.Classes
