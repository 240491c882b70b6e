-- Defines the instances of `NFData` for `SCC`.
-- It is loaded once all that it imports has been.

module Instances.DeepSeq.Graph () where

import Base
import Control.DeepSeq
import Data.Graph

instance NFData a => NFData (SCC a) where rnf component = rnf (toList component)
