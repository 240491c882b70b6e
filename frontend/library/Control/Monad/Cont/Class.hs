-- Defines nothing of its own. It exports the class `MonadCont` from Control.Monad.Classes.

module Control.Monad.Cont.Class (MonadCont (..)) where

import Control.Monad.Classes
