-- Defines the strict `WriterT`. Its code is in Transformer.inc, which Control.Monad.Trans.Writer.Lazy shares.
-- Uses Base, Data.Functor.Identity, and the modules of the classes that it has instances of.

module Control.Monad.Trans.Writer.Strict (module Control.Monad.Trans.Writer.Strict) where

import Base
import qualified Control.Monad.Classes as Class
import Control.Monad.Fix
import Control.Monad.Signatures
import Control.Monad.Trans
import Control.Monad.Zip
import Data.Functor.Classes
import Data.Functor.Contravariant.Class
import Data.Functor.Identity

{-# WITH Control/Monad/Trans/Writer/Transformer.inc #-}

-- Each step is run as far as its pair before the next starts.
_paired :: (a -> b -> c) -> (a, b) -> c
_paired f (x, y) = f x y

-- The same, where the first part is a pair too.
_nested :: (a -> b -> c -> d) -> ((a, b), c) -> d
_nested f ((x, y), z) = f x y z
