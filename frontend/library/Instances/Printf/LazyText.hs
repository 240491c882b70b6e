-- Defines the instance of `PrintfArg` for the lazy `Text`.
-- It is loaded once all that it imports has been.

module Instances.Printf.LazyText () where

import Base
import Packed.LazyText
import Text.Printf

instance PrintfArg Text where formatArg text = formatString (unpackWith unsafeChr text)
