-- Defines the strict `Text`, which is a slice of valid UTF-8, and the encoding of its elements.
-- Uses Packed.Block and Base.

module Packed.Text where

import Packed.Block
import Base

{-# WITH Packed/Strict.inc #-}
{-# WITH Packed/Common.inc #-}

-- The start and the count are in bytes.
data Text = Slice !Bytes !Int !Int

type Packed = Text

moduleName :: String
moduleName = "Data.Text"

emptyInput :: String -> a
emptyInput function = errorWithoutStackTrace (moduleName ++ '.' : function ++ ": empty input")

-- * Characters

maxWidth :: Int
maxWidth = 4

-- ASCII is dealt with in place, and any other character by a call.
codeAt, longCodeAt :: Bytes -> Int -> Int
{-# INLINE codeAt #-}
codeAt bytes at = let lead = byteAt bytes at in if lead < 0x80 then lead else longCodeAt bytes at
{-# NOINLINE longCodeAt #-}
longCodeAt bytes at
  | lead < 0xE0 = extend 1 (lead .&. 31)
  | lead < 0xF0 = extend 2 (extend 1 (lead .&. 15))
  | otherwise = extend 3 (extend 2 (extend 1 (lead .&. 7)))
  where
    !lead = byteAt bytes at
    extend offset code = leftInt code 6 .|. byteAt bytes (at + offset) .&. 63

-- These give the position of the next character, and that of the one before.
after, before :: Bytes -> Int -> Int
{-# INLINE after #-}
after bytes at = at + 1 + continuationCount (byteAt bytes at)
before bytes at = if isContinuation (byteAt bytes (at - 1)) then before bytes (at - 1) else at - 1

isContinuation :: Int -> Bool
isContinuation byte = byte .&. 0xC0 == 0x80

-- Writes a character, and gives the position after it.
writeCode :: Bytes -> Int -> Int -> IO Int
{-# INLINE writeCode #-}
writeCode bytes at code
  | code < 0x80 = writeByte bytes at code >> (return $! at + 1)
  | otherwise = writeUtf8 bytes at (withoutSurrogate (unsafeChr code))

-- * Counting

length :: Text -> Int
length (Slice bytes start count) = go 0 start
  where
    !end = start + count
    go !total at | at == end = total
                 | otherwise = go (if isContinuation (byteAt bytes at) then total else total + 1) (at + 1)

-- These count the bytes of the first `n` characters, and the bytes before the last `n`.
advance, retreat :: Int -> Text -> Int
advance n (Slice bytes start count) = if n >= count then count else go n start
  where go left at = if left <= 0 || at == start + count then at - start else go (left - 1) (after bytes at)
retreat n (Slice bytes start count) = if n >= count then 0 else go n (start + count)
  where go left at = if left <= 0 || at == start then at - start else go (left - 1) (before bytes at)
