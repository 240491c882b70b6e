-- Defines the class `MonadZip` and its instances.
-- Uses Base, and the modules of the types that have an instance.

module Control.Monad.Zip (MonadZip (..)) where

import Base
import Data.Complex
import Data.Functor.Identity
import Data.Monoid
import Data.Ord
import Data.Proxy

class Monad m => MonadZip m where
  mzip :: m a -> m b -> m (a, b)
  mzipWith :: (a -> b -> c) -> m a -> m b -> m c
  munzip :: m (a, b) -> (m a, m b)
  mzip lefts rights = mzipWith (,) lefts rights
  mzipWith f lefts rights = fmap (uncurry f) (mzip lefts rights)
  munzip pairs = (fmap fst pairs, fmap snd pairs)

instance MonadZip [] where { mzipWith = zipWith; munzip = unzip }
instance MonadZip NonEmpty where mzipWith f ~(x :| xs) ~(y :| ys) = f x y :| zipWith f xs ys
instance MonadZip Complex where mzipWith = liftA2

-- These hold at most one element, so zipping is the same as taking all the combinations.
instance MonadZip Maybe where mzipWith = liftA2
instance MonadZip Identity where mzipWith = liftA2
instance MonadZip Sum where mzipWith = liftA2
instance MonadZip Product where mzipWith = liftA2
instance MonadZip Dual where mzipWith = liftA2
instance MonadZip First where mzipWith = liftA2
instance MonadZip Last where mzipWith = liftA2
instance MonadZip Down where mzipWith = liftA2
instance MonadZip Proxy where mzipWith = liftA2

deriving instance MonadZip f => MonadZip (Alt f)
