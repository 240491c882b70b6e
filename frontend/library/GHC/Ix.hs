-- Defines nothing of its own. It exports the class `Ix` from Base, with `unsafeIndex`.

module GHC.Ix (Ix (..)) where

import Base
