-- Defines the instances of `NFData` for `Map` and `Set`.
-- It is loaded once all that it imports has been.

module Instances.DeepSeq.Map () where

import Base
import Control.DeepSeq
import Data.Map.Tree

instance (NFData k, NFData v) => NFData (Map k v) where rnf tree = foldlWithKey' (\_ k v -> rnf k `seq` rnf v) () tree
instance NFData a => NFData (Set a) where rnf (Set tree) = rnf tree
