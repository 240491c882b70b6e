-- Defines the input and output of strict strings of bytes, which ignore the encoding of the handle.
-- Uses Packed.ByteString, Packed.Stream and Base.

module Packed.ByteString.IO where

import Packed.ByteString
import Packed.Stream
import Base

{-# WITH Packed/Files.inc #-}

_open :: FilePath -> IOMode -> IO Handle
_open = openForBytes

hGet, hGetSome, hGetNonBlocking :: Handle -> Int -> IO ByteString
hGet = _readCounted "hGet" "hGetBuf" (\count -> readUpTo count anyBlock)
hGetSome = _readCounted "hGetSome" "hGetBufSome" readSome
hGetNonBlocking = _readCounted "hGetNonBlocking" "hGetBufNonBlocking" (\count -> readUpTo count readyBlock)

-- As in GHC, a bad count is blamed on one operation, and a bad handle on another.
_readCounted :: String -> String -> (Int -> Source -> IO ByteString) -> Handle -> Int -> IO ByteString
_readCounted function location readBytes handle count = do
  requireSize function handle count
  if count == 0 then return empty else source location handle binaryEncoding >>= readBytes count

hGetLine, hGetContents :: Handle -> IO ByteString
hGetLine handle = do
  line <- source "Data.ByteString.hGetLine" handle binaryEncoding >>= readLine
  return $! fst (breakAtByte (ord '\n') line)
hGetContents handle = source "hGetBuf" handle binaryEncoding >>= readToEnd

getLine :: IO ByteString
getLine = hGetLine stdin

-- Bytes have no lines, so only a handle that is buffered by blocks keeps them back.
hPut, hPutStr :: Handle -> ByteString -> IO ()
hPut handle block = unless (null block) $ do
  require True "hPutBuf" handle
  mode <- readIORef (buffering handle)
  writeBlock (case mode of { BlockBuffering _ -> False; _ -> True }) "hPutBuf" handle block
hPutStr = hPut

-- This waits if it has to, and so never has anything left to give back.
hPutNonBlocking :: Handle -> ByteString -> IO ByteString
hPutNonBlocking handle block = empty <$ hPut handle block
