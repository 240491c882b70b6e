-- Defines nothing of its own. It exports the class `MonadFail` from Base.

module Control.Monad.Fail (MonadFail (..)) where

import Base
