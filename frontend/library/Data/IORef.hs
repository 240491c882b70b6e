-- Defines the functions that modify an `IORef`. There are no threads, so the atomic ones need no lock.
-- Uses Base, from which it also exports the type and its basic operations.

module Data.IORef (module Data.IORef, IORef, newIORef, readIORef, writeIORef) where

import Base

modifyIORef, modifyIORef' :: IORef a -> (a -> a) -> IO ()
modifyIORef ref f = readIORef ref >>= \old -> writeIORef ref (f old)
modifyIORef' ref f = readIORef ref >>= \old -> writeIORef ref $! f old

atomicModifyIORef, atomicModifyIORef' :: IORef a -> (a -> (a, b)) -> IO b
atomicModifyIORef ref f = readIORef ref >>= \old -> case f old of (new, result) -> writeIORef ref new >> return result
atomicModifyIORef' ref f = atomicModifyIORef ref (\old -> case f old of (!new, !result) -> (new, result))

atomicWriteIORef :: IORef a -> a -> IO ()
atomicWriteIORef = writeIORef
