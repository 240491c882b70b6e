-- Defines the instance of `NFData` for the lazy `ByteString`.
-- It is loaded once all that it imports has been.

module Instances.DeepSeq.LazyByteString () where

import Base
import Control.DeepSeq
import Packed.LazyByteString

instance NFData ByteString where rnf whole = foldlChunks const () whole
