-- Defines the conversions between `ST` and `IO`, and the putting off of an action.
-- Uses Base.

module Control.Monad.ST.Unsafe (module Control.Monad.ST.Unsafe) where

import Base

unsafeIOToST :: IO a -> ST s a
unsafeIOToST = ST

unsafeSTToIO :: ST s a -> IO a
unsafeSTToIO (ST action) = action

unsafeInterleaveST, unsafeDupableInterleaveST :: ST s a -> ST s a
unsafeInterleaveST (ST action) = ST (unsafeInterleaveIO action)
unsafeDupableInterleaveST = unsafeInterleaveST
