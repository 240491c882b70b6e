-- Defines the reading and writing of blocks of text, in the encoding of the handle.
-- Uses Packed.Text, Packed.ByteString, Packed.Stream, Packed.Utf8 and Base.

module Packed.Text.IO (decodeFrom, readDecoded, writeEncoded) where

import qualified Packed.ByteString as Bytes
import Packed.Stream
import Packed.Text
import Packed.Utf8
import Base

isUtf8 :: Encoding -> Bool
isUtf8 (Encoding number) = case utf8Encoding of Encoding utf8 -> number == utf8

-- Reads bytes in some way, and decodes them. The stream has checked UTF-8, and any other encoding is a byte for each
-- character.
decodeFrom :: (Source -> IO Bytes.ByteString) -> Source -> IO Text
decodeFrom readBytes from@(Source _ encoding _) =
  readBytes from >>= \bytes -> return $! if isUtf8 encoding then fromValidUtf8 bytes else decodeLatin1 bytes

readDecoded :: (Source -> IO Bytes.ByteString) -> String -> Handle -> IO Text
readDecoded readBytes location handle =
  readIORef (handleEncoding handle) >>= source location handle >>= decodeFrom readBytes

writeEncoded :: Handle -> Text -> IO ()
writeEncoded handle !text = do
  require True "hPutStr" handle
  encoding <- readIORef (handleEncoding handle)
  mode <- readIORef (buffering handle)
  let write flushes = writeBlock flushes "commitBuffer" handle
      bytes = encodeUtf8 text
  case mode of
    _ | not (isUtf8 encoding) -> hPutStr handle (unpackWith unsafeChr text)
    NoBuffering -> write True bytes
    BlockBuffering _ -> write False bytes
    LineBuffering -> case Bytes.splitBytes (Bytes.suffixStart (/= ord '\n') bytes) bytes of
      (wholeLines, rest) -> write (not (Bytes.null wholeLines)) wholeLines >> write False rest
