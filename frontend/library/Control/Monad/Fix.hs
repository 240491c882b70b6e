-- Defines the class `MonadFix` and its instances.
-- Uses Base, Data.Functor.Identity, and the fixed points of Control.Monad.ST, Data.Function and System.IO.

module Control.Monad.Fix (MonadFix (..), fix) where

import Base
import Control.Monad.ST (fixST)
import Data.Function (fix)
import Data.Functor.Identity
import System.IO (fixIO)

class Monad m => MonadFix m where
  mfix :: (a -> m a) -> m a

instance MonadFix IO where mfix = fixIO
instance MonadFix (ST s) where mfix = fixST
instance MonadFix Identity where mfix f = fix (f . runIdentity)
instance MonadFix ((->) r) where mfix f r = fix (\x -> f x r)
instance MonadFix Maybe where mfix f = fix (f . maybe (errorWithoutStackTrace "mfix Maybe: Nothing") id)
instance MonadFix (Either e) where mfix f = fix (f . either (\_ -> errorWithoutStackTrace "mfix Either: Left") id)
-- The first element is the fixed point of the first results of `f`, and the rest come from its other results in turn.
instance MonadFix [] where mfix f = [x | x : _ <- [fix (f . head)]] >>= \x -> x : mfix (tail . f)
