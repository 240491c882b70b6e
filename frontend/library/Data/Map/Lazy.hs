-- Defines nothing of its own. It exports Data.Map.

module Data.Map.Lazy (module Data.Map) where

import Data.Map
