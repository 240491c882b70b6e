-- Defines nothing of its own. It exports the arrays of `ST` from Data.Array.Base, and Data.Array.MArray.

module Data.Array.ST (module Data.Array.MArray, STArray, STUArray, runSTArray, runSTUArray) where

import Data.Array.Base
import Data.Array.MArray
