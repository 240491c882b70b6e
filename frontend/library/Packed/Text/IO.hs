-- Defines the reading and writing of blocks of text, in the encoding of the handle.
-- Uses Packed.Text, Packed.ByteString, Packed.Stream, Packed.Utf8 and Base.

module Packed.Text.IO (decodeFrom, readArrived, readDecoded, readDecodedLine, writeEncoded) where

import qualified Packed.ByteString as Bytes
import Packed.Stream
import Packed.Text
import Packed.Utf8
import Base

-- Reads bytes in some way, and decodes them. The stream has checked UTF-8, and any other encoding is a byte for each
-- character.
decodeFrom :: (Source -> IO Bytes.ByteString) -> Source -> IO Text
decodeFrom readBytes from@(Source handle encoding _) = do
  joins <- readIORef (readsCRLF handle)
  bytes <- readBytes from >>= if joins then withoutReturns from else return
  return $! if encoding == utf8Encoding then fromValidUtf8 bytes else decodeLatin1 bytes

-- Drops each carriage return that comes before a line feed. If the block ends with one, it looks at the next byte.
withoutReturns :: Source -> Bytes.ByteString -> IO Bytes.ByteString
withoutReturns (Source handle _ _) block = do
  isOpen <- fmap (\state -> case state of { Closed -> False; _ -> True }) (readIORef (openness handle))
  let endsWithReturn = not (Bytes.null block) && Bytes.lastCode block == ord '\r'
  final <- if isOpen && endsWithReturn then afterReturn taking handle else return (ord '\r')
  return (Bytes.concat (parts (if final == ord '\n' then Bytes.append block (fromString "\n") else block)))
  where
    parts rest = case Bytes.breakSubstring (fromString "\r\n") rest of
      (line, later) -> line : if Bytes.null later then [] else parts (Bytes.tail later)

-- Reads in the first way if the runtime has the handle's encoding, and otherwise in the second, as a `String`.
readDecoded :: (Source -> IO Bytes.ByteString) -> (Handle -> IO String) -> String -> Handle -> IO Text
readDecoded readBytes readString location handle = readIORef (handleCoding handle) >>= \coding -> case coding of
  ByRuntime encoding -> source location handle encoding >>= decodeFrom readBytes
  ByCodec _ -> readString handle >>= evaluate . fromString

-- The line is decoded with its line break, which may be two characters.
readDecodedLine :: Handle -> IO Text
readDecodedLine handle = do
  line <- readDecoded readLine hGetLine "hGetLine" handle
  return $! fst (breakAtByte (ord '\n') line)

-- Reads the characters that have arrived, and waits only if there are none.
readArrived :: String -> Handle -> IO String
readArrived location handle = go taking blockLength
  where
    go :: Reading -> Int -> IO String
    go reading room = do
      code <- if room == 0 then return noCharacter else nextCode reading location handle
      if code == noCharacter then return [] else fmap (unsafeChr code :) (go takingIfReady (room - 1))

writeEncoded :: Handle -> Text -> IO ()
writeEncoded handle !text = do
  require True "hPutStr" handle
  coding <- readIORef (handleCoding handle)
  mode <- readIORef (buffering handle)
  expansion <- readIORef (expandsLines handle)
  let write flushes = writeBlock flushes "commitBuffer" handle
      bytes = encodeUtf8 text
      isVerbatim = case (coding, expansion) of
        (ByRuntime encoding, Nothing) -> encoding == utf8Encoding
        _ -> False
  case mode of
    _ | not isVerbatim -> hPutStr handle (unpackWith unsafeChr text)
    NoBuffering -> write True bytes
    BlockBuffering _ -> write False bytes
    LineBuffering -> case Bytes.splitBytes (Bytes.suffixStart (/= ord '\n') bytes) bytes of
      (wholeLines, rest) -> write (not (Bytes.null wholeLines)) wholeLines >> write False rest
