-- Defines nothing of its own. It exports `unsafeFreeze` and `unsafeThaw` from Data.Array.Base, where both make a copy.

module Data.Array.Unsafe (unsafeFreeze, unsafeThaw) where

import Data.Array.Base
