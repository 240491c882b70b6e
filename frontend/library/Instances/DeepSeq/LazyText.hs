-- Defines the instance of `NFData` for the lazy `Text`.
-- It is loaded once all that it imports has been.

module Instances.DeepSeq.LazyText () where

import Base
import Control.DeepSeq
import Packed.LazyText

instance NFData Text where rnf whole = foldlChunks const () whole
