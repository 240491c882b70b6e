-- Defines `MVar` for a program that has one thread. No other thread can end a wait, so an operation that would have to
-- wait throws `BlockedIndefinitelyOnMVar`.
-- Uses Base and Control.Exception.

module Control.Concurrent.MVar
  ( MVar, newEmptyMVar, newMVar, takeMVar, putMVar, readMVar, swapMVar, tryTakeMVar, tryPutMVar, tryReadMVar
  , isEmptyMVar, withMVar, withMVarMasked, modifyMVar, modifyMVar_, modifyMVarMasked, modifyMVarMasked_
  ) where

import Base
import Control.Exception

newtype MVar a = MVar (IORef (Maybe a)) deriving Eq

newEmptyMVar :: IO (MVar a)
newEmptyMVar = fmap MVar (newIORef Nothing)

newMVar :: a -> IO (MVar a)
newMVar x = fmap MVar (newIORef (Just x))

-- * Without waiting

tryReadMVar, tryTakeMVar :: MVar a -> IO (Maybe a)
tryReadMVar (MVar ref) = readIORef ref
tryTakeMVar (MVar ref) = readIORef ref <* writeIORef ref Nothing

tryPutMVar :: MVar a -> a -> IO Bool
tryPutMVar var@(MVar ref) x = do
  isEmpty <- isEmptyMVar var
  isEmpty <$ when isEmpty (writeIORef ref (Just x))

isEmptyMVar :: MVar a -> IO Bool
isEmptyMVar var = fmap null (tryReadMVar var)

-- * With waiting

waitForever :: IO a
waitForever = throwIO BlockedIndefinitelyOnMVar

readMVar, takeMVar :: MVar a -> IO a
readMVar var = tryReadMVar var >>= maybe waitForever return
takeMVar var = tryTakeMVar var >>= maybe waitForever return

putMVar :: MVar a -> a -> IO ()
putMVar var x = tryPutMVar var x >>= \isDone -> unless isDone waitForever

swapMVar :: MVar a -> a -> IO a
swapMVar var new = mask_ (takeMVar var <* putMVar var new)

-- * Borrowing the contents, which are put back if the action throws

withMVar, withMVarMasked :: MVar a -> (a -> IO b) -> IO b
withMVar var = bracket (takeMVar var) (putMVar var)
withMVarMasked var use = mask_ (withMVar var use)

modifyMVar, modifyMVarMasked :: MVar a -> (a -> IO (a, b)) -> IO b
modifyMVar var change = mask $ \restore -> do
  old <- takeMVar var
  (new, result) <- restore (change old >>= evaluate) `onException` putMVar var old
  result <$ putMVar var new
modifyMVarMasked var change = mask_ (modifyMVar var change)

modifyMVar_, modifyMVarMasked_ :: MVar a -> (a -> IO a) -> IO ()
modifyMVar_ var change = modifyMVar var (fmap (\new -> (new, ())) . change)
modifyMVarMasked_ var change = mask_ (modifyMVar_ var change)
