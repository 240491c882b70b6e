-- Defines the reading and writing of blocks of bytes on a handle. They go through the same buffers as strings do.
-- Uses Packed.ByteString, Packed.Block, Base and the runtime.

module Packed.Stream where

import Packed.Block
import Packed.ByteString
import Base

foreign import ccall "kontra_stream_put" putStream :: Stream -> Bytes -> Int -> Int -> Bool -> IO Int
foreign import ccall "kontra_stream_measure" measureStream :: Stream -> Encoding -> Extent -> IO Int
foreign import ccall "kontra_stream_take" takeStream :: Stream -> Bytes -> Int -> Int -> IO ()

-- This says whether a read takes all that has arrived, stops after a line break, or takes only what needs no wait.
newtype Extent = Extent Int deriving Eq

anyBlock, restOfLine, readyBlock :: Extent
anyBlock = Extent 0
restOfLine = Extent 1
readyBlock = Extent 2

-- A source is a handle that is open for reading, with the name of the operation that errors are to mention. If its
-- encoding is UTF-8, a read gives only whole and valid characters.
data Source = Source !Handle !Encoding String

source :: String -> Handle -> Encoding -> IO Source
source location handle encoding = Source handle encoding location <$ require False location handle

-- Counts the bytes that are ready to be taken, which is none at the end of the input.
measure :: Extent -> Source -> IO Int
measure extent (Source handle encoding location) =
  checked handle location (measureStream (handleStream handle) encoding extent)

-- Reads at most so many bytes, and waits only if there are none.
readSome :: Int -> Source -> IO ByteString
readSome limit from@(Source handle _ _) = do
  count <- fmap (min limit) (measure anyBlock from)
  bytes <- newBytes count
  takeStream (handleStream handle) bytes 0 count
  return $! Slice bytes 0 count

-- Reads until it has so many bytes, or the input or the extent ends.
readUpTo :: Int -> Extent -> Source -> IO ByteString
readUpTo limit extent from@(Source handle _ _) = go noBytes 0
  where
    go :: Bytes -> Int -> IO ByteString
    go !buffer !used = do
      count <- if used == limit then return 0 else fmap (min (limit - used)) (measure extent from)
      if count == 0 then finished buffer used else do
        bytes <- withRoom count buffer used
        takeStream (handleStream handle) bytes used count
        final <- readByte bytes (used + count - 1)
        if extent == restOfLine && final == ord '\n' then finished bytes (used + count) else go bytes (used + count)

-- Reads a line, with its line break if it has one. It fails at the end of the input.
readLine :: Source -> IO ByteString
readLine from@(Source handle _ location) = do
  line <- readUpTo maxBound restOfLine from
  when (null line) (refuse EOF handle location "")
  return line

-- Reads all that is left, and closes the handle.
readToEnd :: Source -> IO ByteString
readToEnd from@(Source handle _ _) = readUpTo maxBound anyBlock from `finally` hClose handle

-- Writes bytes to a handle that is open for writing, and then flushes it if the first argument is true.
writeBlock :: Bool -> String -> Handle -> ByteString -> IO ()
writeBlock flushes location handle (Slice bytes start count) =
  () <$ checked handle location (putStream (handleStream handle) bytes start count flushes)

-- Refuses a negative number of bytes to read.
requireSize :: String -> Handle -> Int -> IO ()
requireSize function handle count = when (count < 0) $
  let location = function ++ ": illegal ByteString size " ++ showsPrec 9 count ""
  in ioError (IOError (Just handle) IllegalOperation Nothing location "")

-- Opens a file whose encoding plays no part.
openForBytes :: FilePath -> IOMode -> IO Handle
openForBytes path mode = openFile path mode `catch` \failure -> ioError failure {errorLocation = "openBinaryFile"}
