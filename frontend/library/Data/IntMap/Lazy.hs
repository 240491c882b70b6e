-- Defines nothing of its own. It exports Data.IntMap.

module Data.IntMap.Lazy (module Data.IntMap) where

import Data.IntMap
