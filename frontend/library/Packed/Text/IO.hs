-- Defines the reading and writing of blocks of text, in the encoding of the handle.
-- Uses Packed.Text, Packed.ByteString, Packed.Stream, Packed.Utf8 and Base.

module Packed.Text.IO (decodeFrom, readDecoded, readDecodedLine, writeEncoded) where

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

readDecoded :: (Source -> IO Bytes.ByteString) -> String -> Handle -> IO Text
readDecoded readBytes location handle =
  readIORef (handleEncoding handle) >>= source location handle >>= decodeFrom readBytes

-- The line is decoded with its line break, which may be two characters.
readDecodedLine :: Handle -> IO Text
readDecodedLine handle = do
  line <- readDecoded readLine "hGetLine" handle
  return $! fst (breakAtByte (ord '\n') line)

writeEncoded :: Handle -> Text -> IO ()
writeEncoded handle !text = do
  require True "hPutStr" handle
  encoding <- readIORef (handleEncoding handle)
  mode <- readIORef (buffering handle)
  expands <- readIORef (writesCRLF handle)
  let write flushes = writeBlock flushes "commitBuffer" handle
      bytes = encodeUtf8 text
  case mode of
    _ | encoding /= utf8Encoding || expands -> hPutStr handle (unpackWith unsafeChr text)
    NoBuffering -> write True bytes
    BlockBuffering _ -> write False bytes
    LineBuffering -> case Bytes.splitBytes (Bytes.suffixStart (/= ord '\n') bytes) bytes of
      (wholeLines, rest) -> write (not (Bytes.null wholeLines)) wholeLines >> write False rest
