-- Defines the input and output of lazy strings of bytes, a chunk at a time.
-- Uses Packed.LazyByteString, Packed.ByteString.IO, Packed.Stream, Packed.Block and Base.

module Packed.LazyByteString.IO where

import Packed.Block (largeChunk)
import qualified Packed.ByteString as Strict
import qualified Packed.ByteString.IO as Strict
import Packed.LazyByteString
import Packed.Stream (openForBytes)
import Base

{-# WITH Packed/Files.inc #-}

_open :: FilePath -> IOMode -> IO Handle
_open = openForBytes

-- Each chunk is read when it is needed, and is whatever has arrived by then.
hGetContents :: Handle -> IO ByteString
hGetContents handle = unsafeInterleaveIO $ Strict.hGetSome handle largeChunk >>= \c ->
  if Strict.null c then Empty <$ hClose handle else fmap (Chunk c) (hGetContents handle)

hGet, hGetNonBlocking :: Handle -> Int -> IO ByteString
hGet handle count = fmap fromStrict (Strict.hGet handle count)
hGetNonBlocking handle count = fmap fromStrict (Strict.hGetNonBlocking handle count)

hPut, hPutStr :: Handle -> ByteString -> IO ()
hPut handle whole = case whole of { Empty -> return (); Chunk c cs -> Strict.hPut handle c >> hPut handle cs }
hPutStr = hPut

-- This waits if it has to, and so never has anything left to give back.
hPutNonBlocking :: Handle -> ByteString -> IO ByteString
hPutNonBlocking handle whole = Empty <$ hPut handle whole
