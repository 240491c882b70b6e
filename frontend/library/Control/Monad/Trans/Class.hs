-- Defines nothing of its own. It exports the class `MonadTrans` from Control.Monad.Trans.

module Control.Monad.Trans.Class (MonadTrans (..)) where

import Control.Monad.Trans
