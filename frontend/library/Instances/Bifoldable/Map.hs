-- Defines the instance of `Bifoldable` for `Map`.
-- It is loaded once all that it imports has been.

module Instances.Bifoldable.Map () where

import Base
import Data.Bifoldable
import Data.Map.Tree

instance Bifoldable Map where
  bifoldr onKey onValue end tree = foldr (\(k, v) rest -> onKey k (onValue v rest)) end (assocs tree)
