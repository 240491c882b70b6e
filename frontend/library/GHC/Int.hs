-- Defines nothing of its own. It exports Data.Int.

module GHC.Int (module Data.Int) where

import Data.Int
