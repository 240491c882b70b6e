-- Defines nothing of its own. It exports the overloaded functions on mutable arrays from Data.Array.Base, and Data.Ix.

module Data.Array.MArray
  ( module Data.Ix, MArray (getBounds, newArray, newArray_), newListArray, readArray, writeArray, getElems, getAssocs
  , mapArray, mapIndices, freeze, thaw
  ) where

import Data.Array.Base
import Data.Ix
