-- Defines the variants of `unsafePerformIO` and `fixIO` for threads, which are the same when there is only one.
-- Uses Base, from which it also exports `unsafePerformIO` and `unsafeInterleaveIO`, and Control.Monad.Fix.

module System.IO.Unsafe (module System.IO.Unsafe, unsafePerformIO, unsafeInterleaveIO) where

import Base
import Control.Monad.Fix

unsafeDupablePerformIO :: IO a -> a
unsafeDupablePerformIO = unsafePerformIO

unsafeFixIO :: (a -> IO a) -> IO a
unsafeFixIO = mfix
