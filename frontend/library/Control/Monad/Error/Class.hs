-- Defines nothing of its own. It exports the classes `MonadError` and `Error`.

module Control.Monad.Error.Class (MonadError (..), liftEither, Error (..)) where

import Control.Monad.Classes
import Control.Monad.Error.Message
