-- Defines nothing of its own. It exports the casts from Data.Array.Base, and `unsafeFreeze` and `unsafeThaw`, which
-- both make a copy.

module Data.Array.Unsafe (castSTUArray, castIOUArray, unsafeFreeze, unsafeThaw) where

import Data.Array.Base
