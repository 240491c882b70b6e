-- Defines the instances of `NFData` for `Seq`.
-- It is loaded once all that it imports has been.

module Instances.DeepSeq.Sequence () where

import Base
import Control.DeepSeq
import Data.Sequence.Type

instance NFData a => NFData (Seq a) where rnf items = foldl' (\_ x -> rnf x) () items
