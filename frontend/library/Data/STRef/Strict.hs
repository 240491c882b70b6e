-- Defines nothing of its own. It exports Data.STRef.

module Data.STRef.Strict (module Data.STRef) where

import Data.STRef
