-- Defines nothing of its own. It exports the overloaded functions on immutable arrays from Data.Array.Base, and
-- Data.Ix.

module Data.Array.IArray
  ( module Data.Ix, IArray, Array, array, listArray, accumArray, (!), bounds, indices, elems, assocs, (//), accum, amap
  , ixmap
  ) where

import Data.Array.Base
import Data.Ix
