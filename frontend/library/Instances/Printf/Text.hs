-- Defines the instance of `PrintfArg` for the strict `Text`.
-- It is loaded once all that it imports has been.

module Instances.Printf.Text () where

import Base
import Packed.Text
import Text.Printf

instance PrintfArg Text where formatArg text = formatString (unpackWith unsafeChr text)
