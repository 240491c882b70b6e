-- Defines the class `MonadIO`.
-- Uses Base.

module Control.Monad.IO.Class (MonadIO (..)) where

import Base

class Monad m => MonadIO m where
  liftIO :: IO a -> m a

instance MonadIO IO where liftIO action = action
