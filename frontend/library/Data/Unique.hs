-- Defines `Unique`, a value that differs from every other that the program has made.
-- Uses Base and Data.IORef.

module Data.Unique (Unique, newUnique, hashUnique) where

import Base
import Data.IORef

newtype Unique = Unique {hashUnique :: Int} deriving (Eq, Ord)

{-# NOINLINE latest #-}
latest :: IORef Int
latest = unsafePerformIO (newIORef 0)

newUnique :: IO Unique
newUnique = modifyIORef' latest (+ 1) >> fmap Unique (readIORef latest)
