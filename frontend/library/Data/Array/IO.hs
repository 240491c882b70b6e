module Data.Array.IO (module Data.Array.MArray, IOArray, IOUArray) where

import Data.Array.Base
import Data.Array.MArray
