-- Defines the instances of `NFData` for `Tree`.
-- It is loaded once all that it imports has been.

module Instances.DeepSeq.Tree () where

import Base
import Control.DeepSeq
import Data.Tree

instance NFData a => NFData (Tree a) where rnf (Node x subtrees) = rnf x `seq` rnf subtrees
