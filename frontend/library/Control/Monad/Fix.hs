-- Defines the class `MonadFix`, and its instances for the types of Base.
-- Uses Base, and Data.Function for `fix`.

module Control.Monad.Fix (MonadFix (..), fix) where

import Base
import Data.Function (fix)

class Monad m => MonadFix m where
  mfix :: (a -> m a) -> m a

-- The function is given a lazy read of a reference, which is filled with its result when it returns.
instance MonadFix IO where
  mfix f = do
    ref <- newIORef (throw FixIOException)
    result <- unsafeInterleaveIO (readIORef ref) >>= f
    result <$ writeIORef ref result

instance MonadFix (ST s) where mfix f = ST (mfix (\later -> case f later of ST action -> action))
instance MonadFix ((->) r) where mfix f r = fix (\x -> f x r)
instance MonadFix Maybe where mfix f = fix (f . maybe (errorWithoutStackTrace "mfix Maybe: Nothing") id)
instance MonadFix (Either e) where mfix f = fix (f . either (\_ -> errorWithoutStackTrace "mfix Either: Left") id)

-- The first element is the fixed point of the first results of `f`, and the rest come from its other results in turn.
instance MonadFix [] where mfix f = [x | x : _ <- [fix (f . head)]] >>= \x -> x : mfix (tail . f)
instance MonadFix NonEmpty where mfix f = let results = mfix (toList . f) in head results :| tail results
