-- Defines nothing of its own. It exports the deprecated `ListT`, with the functions on any monad.

module Control.Monad.List (module Exported) where

import Control.Monad as Exported
import Control.Monad.Trans as Exported
import Control.Monad.Trans.List as Exported (ListT (..), mapListT)
