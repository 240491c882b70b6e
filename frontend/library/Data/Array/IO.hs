-- Defines nothing of its own. It exports `IOArray` and `IOUArray` from Data.Array.Base, and Data.Array.MArray.

module Data.Array.IO (module Data.Array.MArray, IOArray, IOUArray) where

import Data.Array.Base
import Data.Array.MArray
