-- Defines the instances of the lifted classes for `SCC`.
-- It is loaded once all that it imports has been.

module Instances.Classes.Graph () where

import Base
import Data.Functor.Classes
import Data.Graph

instance Eq1 SCC where
  liftEq same (AcyclicSCC x) (AcyclicSCC y) = same x y
  liftEq same (CyclicSCC xs) (CyclicSCC ys) = liftEq same xs ys
  liftEq _ _ _ = False
instance Show1 SCC where
  liftShowsPrec one _ level (AcyclicSCC x) = showsUnaryWith one "AcyclicSCC" level x
  liftShowsPrec _ list level (CyclicSCC xs) = showsUnaryWith (const list) "CyclicSCC" level xs
instance Read1 SCC where
  liftReadsPrec one list =
    readsData (readsUnaryWith one "AcyclicSCC" AcyclicSCC <> readsUnaryWith (const list) "CyclicSCC" CyclicSCC)
