-- Defines the instance of `NFData` for `ShortByteString`.
-- It is loaded once all that it imports has been.

module Instances.DeepSeq.ShortByteString () where

import Base
import Control.DeepSeq
import Data.ByteString.Short

instance NFData ShortByteString where rnf short = rwhnf (fromShort short)
