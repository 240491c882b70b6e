-- Defines the instance of `MArray` for the lazy `ST`.
-- It is loaded once all that it imports has been.

module Instances.MArray.LazyST () where

import Base
import Control.Monad.ST.Lazy
import Data.Array.Base

instance MArray (STArray s) e (Control.Monad.ST.Lazy.ST s) where
  getBounds a = strictToLazyST (getBounds a)
  getNumElements a = strictToLazyST (getNumElements a)
  newArray limits x = strictToLazyST (newArray limits x)
  newArray_ limits = strictToLazyST (newArray_ limits)
  unsafeRead a at = strictToLazyST (unsafeRead a at)
  unsafeWrite a at x = strictToLazyST (unsafeWrite a at x)
