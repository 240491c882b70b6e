module Control.Monad.Trans.Class (MonadTrans (..)) where

import Control.Monad.Trans
