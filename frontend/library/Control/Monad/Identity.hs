-- Defines nothing of its own. It exports the identity monad and its transformer, with the functions on any monad.

module Control.Monad.Identity (module Exported) where

import Control.Monad as Exported
import Control.Monad.Fix as Exported
import Control.Monad.Trans.Identity as Exported
import Data.Functor.Identity as Exported
