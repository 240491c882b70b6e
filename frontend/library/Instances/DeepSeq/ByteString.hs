-- Defines the instance of `NFData` for the strict `ByteString`.
-- It is loaded once all that it imports has been.

module Instances.DeepSeq.ByteString () where

import Base
import Control.DeepSeq
import Packed.ByteString

instance NFData ByteString where rnf = rwhnf
