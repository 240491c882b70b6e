-- Defines the lazy `RWST`. Its code is in Transformer.inc, which Control.Monad.Trans.RWS.Strict shares.
-- Uses Base, Data.Functor.Identity, and the modules of the classes that it has instances of.

module Control.Monad.Trans.RWS.Lazy (module Control.Monad.Trans.RWS.Lazy) where

import Base
import qualified Control.Monad.Classes as Class
import Control.Monad.Fix
import Control.Monad.Signatures
import Control.Monad.Trans
import Data.Functor.Contravariant.Class
import Data.Functor.Identity

{-# WITH Control/Monad/Trans/RWS/Transformer.inc #-}

-- A step's triple is evaluated only when one of its parts is needed.
_tripled :: (a -> b -> c -> d) -> (a, b, c) -> d
_tripled f ~(x, y, z) = f x y z

-- The same, where the first part is a pair.
_nested :: (a -> b -> c -> d -> e) -> ((a, b), c, d) -> e
_nested f ~((x, y), s, w) = f x y s w

_paired :: (a -> b -> c) -> (a, b) -> c
_paired f ~(x, y) = f x y
