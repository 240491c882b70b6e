-- Defines the lazy `ST`, in which an action runs only when its result, or that of a later action, is needed.
-- Uses Base, which has the strict `ST`, and Control.Monad.Fix.

module Control.Monad.ST.Lazy (ST, RealWorld, runST, fixST, stToIO, strictToLazyST, lazyToStrictST) where

import Base
import Control.Monad.Fix

-- Evaluating a moment runs all the actions before it. Each holds a new reference, so that no optimisation can take two
-- of them for the same value, and share the actions that follow.
data Moment = Moment !(IORef ())

now :: IO Moment
now = newIORef () >>= \ref -> return $! Moment ref

newtype ST s a = ST {runFrom :: Moment -> (a, Moment)}

instance Functor (ST s) where fmap f action = action >>= return . f
instance Applicative (ST s) where
  pure x = ST (\moment -> (x, moment))
  function <*> action = function >>= (<$> action)
instance Monad (ST s) where
  action >>= next = ST (\before -> let (x, after) = runFrom action before in runFrom (next x) after)
instance MonadFail (ST s) where fail = errorWithoutStackTrace
instance MonadFix (ST s) where mfix f = ST (\before -> fix (\result -> runFrom (f (fst result)) before))

runST :: (forall s. ST s a) -> a
runST computation = unsafePerformIO (fmap (fst . runFrom computation) now)

fixST :: (a -> ST s a) -> ST s a
fixST = mfix

{-# NOINLINE strictToLazyST #-}
strictToLazyST :: Base.ST s a -> ST s a
strictToLazyST (Base.ST action) = ST (\before -> unsafePerformIO (evaluate before >> liftA2 (,) action now))

lazyToStrictST :: ST s a -> Base.ST s a
lazyToStrictST action = Base.ST $ do
  (x, end) <- fmap (runFrom action) now
  x <$ evaluate end

stToIO :: ST RealWorld a -> IO a
stToIO = Base.stToIO . lazyToStrictST
