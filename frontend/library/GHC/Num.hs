-- Defines nothing of its own. It exports the class `Num` and its types.

module GHC.Num (Num ((+), (-), (*), negate, abs, signum, fromInteger), subtract, Integer, Natural) where

import Base
import Numeric.Natural
