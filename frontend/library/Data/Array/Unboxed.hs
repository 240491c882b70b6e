-- Defines nothing of its own. It exports `UArray` from Data.Array.Base, and Data.Array.IArray.

module Data.Array.Unboxed (module Data.Array.IArray, UArray) where

import Data.Array.Base
import Data.Array.IArray
