-- Defines the instance of `NFData` for the strict `Text`.
-- It is loaded once all that it imports has been.

module Instances.DeepSeq.Text () where

import Base
import Control.DeepSeq
import Packed.Text

instance NFData Text where rnf = rwhnf
