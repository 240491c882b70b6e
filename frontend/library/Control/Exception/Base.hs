-- Defines nothing of its own. It exports most of Control.Exception.

module Control.Exception.Base (module Control.Exception) where

import Control.Exception hiding (Handler (..), allowInterrupt, catches, interruptible)
