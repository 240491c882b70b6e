-- Defines the instances of `NFData` for `TyCon` and `TypeRep`.
-- It is loaded once all that it imports has been.

module Instances.DeepSeq.Typeable () where

import Control.DeepSeq
import Data.Typeable

instance NFData TyCon where rnf = rnfTyCon
instance NFData TypeRep where rnf = rnfTypeRep
