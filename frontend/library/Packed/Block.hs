-- Defines the operations on blocks of bytes that packed strings are built on. No range is checked here.
-- Uses Base and the runtime.
--
-- Only the library can import the modules in this folder. There is one for each of the four types of packed string:
-- text or bytes, and strict or lazy. Each calls its type `Packed`, so that they can share their code, and sees an
-- element as its *code*, an `Int`. Elements.inc turns the functions on codes into those on `Char` or on `Word8`.
--
-- A module of packed strings imports Base last, so that a name such as `length` means the packed one.

module Packed.Block where

import Base

-- A slice is given as its bytes, its start and its count. A search gives a position within the slice, or -1.
foreign import ccall "kontra_block_copy" copyBlock :: Bytes -> Int -> Bytes -> Int -> Int -> IO ()
foreign import ccall "kontra_block_compare" compareBlocks :: Bytes -> Int -> Bytes -> Int -> Int -> Int
foreign import ccall "kontra_block_find" findInBlock :: Bytes -> Int -> Int -> Int -> Int
foreign import ccall "kontra_block_search" searchBlock :: Bytes -> Int -> Int -> Bytes -> Int -> Int -> Int
foreign import ccall "kontra_block_validate" validUtf8Length :: Bytes -> Int -> Int -> Int

noBytes :: Bytes
noBytes = unsafePerformIO (newBytes 0)

-- Moves the part of a buffer that is in use to a new buffer of this size.
resized :: Int -> Bytes -> Int -> IO Bytes
resized capacity bytes used = do
  new <- newBytes capacity
  copyBlock new 0 bytes 0 used
  return new

-- Gives a buffer with room for so many more bytes. It at least doubles, so that filling it takes linear time.
withRoom :: Int -> Bytes -> Int -> IO Bytes
withRoom more bytes used
  | used + more <= byteCount bytes = return bytes
  | otherwise = resized (max (used + more) (2 * byteCount bytes)) bytes used

-- Gives a finished buffer, or a copy of it if more than half would be wasted. A few spare bytes are not worth a copy.
trimmed :: Bytes -> Int -> IO Bytes
trimmed bytes used = if byteCount bytes > 2 * used + 32 then resized used bytes used else return bytes

-- A lazy string that is made piece by piece starts with a small chunk, so that a short one is cheap. Its chunks then
-- grow, to a size at which their overhead is negligible and which still fits the processor's first cache.
smallChunk, largeChunk :: Int
smallChunk = 64
largeChunk = 32768

-- Text cannot hold a surrogate, and has the replacement character in its place.
withoutSurrogate :: Char -> Char
withoutSurrogate c = if isSurrogate c then '\xFFFD' else c
