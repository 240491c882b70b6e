-- Defines the class `MonadTrans`.
-- Uses Base, and Control.Monad.IO.Class, whose class it also exports.

module Control.Monad.Trans (MonadTrans (..), MonadIO (..)) where

import Base
import Control.Monad.IO.Class

class MonadTrans t where
  lift :: Monad m => m a -> t m a
