-- Defines `natVal` and `someNatVal` for `Natural`.
-- Uses Base, GHC.TypeLits and Numeric.Natural.

module GHC.TypeNats (Nat, KnownNat, natVal, SomeNat (..), someNatVal) where

import Base
import GHC.TypeLits (KnownNat, SomeNat (..))
import qualified GHC.TypeLits as Literals
import Numeric.Natural

natVal :: forall n proxy. KnownNat n => proxy n -> Natural
natVal proxy = fromInteger (Literals.natVal proxy)

someNatVal :: Natural -> SomeNat
someNatVal n = case Literals.someNatVal (toInteger n) of Just known -> known
