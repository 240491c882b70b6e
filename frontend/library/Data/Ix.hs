-- Defines nothing of its own. It exports the class `Ix` from Base, without `unsafeIndex`.

module Data.Ix (Ix (range, index, inRange, rangeSize)) where

import Base
