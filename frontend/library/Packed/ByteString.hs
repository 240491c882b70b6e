-- Defines the strict `ByteString`, and the functions on it that Data.ByteString and its Char8 have in common.
-- Uses Packed.Block and Base.

module Packed.ByteString where

import Packed.Block
import Base

{-# WITH Packed/Strict.inc #-}
{-# WITH Packed/Common.inc #-}

data ByteString = Slice !Bytes !Int !Int

type Packed = ByteString

moduleName :: String
moduleName = "Data.ByteString"

emptyInput :: String -> a
emptyInput function = errorWithoutStackTrace (moduleName ++ '.' : function ++ ": empty ByteString")

-- * Elements

maxWidth :: Int
maxWidth = 1

codeAt, after, before :: Bytes -> Int -> Int
codeAt bytes at = byteAt bytes at
after _ at = at + 1
before _ at = at - 1

-- Writes the low byte of a code, and gives the position after it.
writeCode :: Bytes -> Int -> Int -> IO Int
writeCode bytes at code = writeByte bytes at code >> (return $! at + 1)

length :: ByteString -> Int
length whole = size whole

-- These count the first `n` bytes that there are, and the bytes before the last `n`.
advance, retreat :: Int -> ByteString -> Int
advance n whole = max 0 (min n (size whole))
retreat n whole = size whole - advance n whole

indexCode :: ByteString -> Int -> Int
{-# INLINE indexCode #-}
indexCode (Slice bytes start count) at = if lessUnsigned at count then byteAt bytes (start + at) else badIndex at count

badIndex :: Int -> Int -> a
badIndex at count = errorWithoutStackTrace (moduleName ++ ".index: " ++ problem)
  where problem | at < 0 = "negative index: " ++ show at
                | otherwise = "index too large: " ++ show at ++ ", length = " ++ show count

-- * Sorting and searching

-- Counts the bytes of each value, and then writes out as many of each.
sort :: ByteString -> ByteString
sort (Slice bytes start count) = create count $ \target -> do
  counts <- newBytes (8 * 256)
  let tally :: Int -> IO ()
      tally at = when (at < count) $ do
        let !byte = byteAt bytes (start + at)
        seen <- readWord counts byte
        writeWord counts byte (seen + 1)
        tally (at + 1)
      fill :: Int -> Int -> Int -> IO ()
      fill !at !byte !left
        | left > 0 = writeByte target at byte >> fill (at + 1) byte (left - 1)
        | otherwise = when (at < count) (readWord counts (byte + 1) >>= fill at (byte + 1))
  tally 0
  readWord counts 0 >>= fill 0 0

findSubstring :: ByteString -> ByteString -> Maybe Int
findSubstring needle whole = case findSubstrings needle whole of { [] -> Nothing; first : _ -> Just first }

-- The occurrences do not overlap.
findSubstrings :: ByteString -> ByteString -> [Int]
findSubstrings needle whole = if null needle then [0 .. size whole] else go whole
  where
    go rest = case breakSubstring needle rest of
      (_, found) -> if null found then [] else size whole - size found : go (dropBytes (size needle) found)
