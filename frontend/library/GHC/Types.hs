-- Defines nothing of its own. It exports the basic types and kinds.
-- Uses Base and Data.Kind.

module GHC.Types (Type, Constraint, Nat, Symbol, Bool (..), Ordering (..), Char, Int, Word, Float, Double, IO) where

import Base
import Data.Kind
