-- Defines the instances of `NFData` for `IntMap` and `IntSet`.
-- It is loaded once all that it imports has been.

module Instances.DeepSeq.IntMap () where

import Base
import Control.DeepSeq
import Data.IntMap.Tree
import Data.IntSet.Blocks

instance NFData v => NFData (IntMap v) where rnf tree = foldl' (\_ v -> rnf v) () tree
instance NFData IntSet where rnf !_ = ()
