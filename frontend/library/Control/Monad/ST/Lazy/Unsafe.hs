-- Defines the functions of Control.Monad.ST.Unsafe for the lazy `ST`.
-- Uses Base and the two modules.

module Control.Monad.ST.Lazy.Unsafe (module Control.Monad.ST.Lazy.Unsafe) where

import Base hiding (ST)
import Control.Monad.ST.Lazy
import qualified Control.Monad.ST.Unsafe as Strict

unsafeIOToST :: IO a -> ST s a
unsafeIOToST = strictToLazyST . Strict.unsafeIOToST

unsafeInterleaveST :: ST s a -> ST s a
unsafeInterleaveST = strictToLazyST . Strict.unsafeInterleaveST . lazyToStrictST
