-- Defines the instance of `NFData` for `UnicodeException`.
-- It is loaded once all that it imports has been.

module Instances.DeepSeq.UnicodeException () where

import Base
import Control.DeepSeq
import Data.Text.Encoding.Error

instance NFData UnicodeException where
  rnf (DecodeError reason byte) = rnf (reason, byte)
  rnf (EncodeError reason c) = rnf (reason, c)
