-- Defines the walking of text by offsets, in constant time for each step. Text is UTF-8 here, so an offset counts
-- bytes, although the names speak of words of 16 bits.
-- Uses Packed.Text, System.IO.Unsafe and Base.
--
-- Only the functions named `unsafe…` trust their arguments. The others refuse an offset that starts no character.

module Data.Text.Unsafe (module Data.Text.Unsafe, unsafeDupablePerformIO) where

import Packed.Text
import System.IO.Unsafe (unsafeDupablePerformIO)
import Base

-- This has a character and the distance to the next.
data Iter = Iter !Char !Int

unsafeHead :: Text -> Char
unsafeHead (Slice bytes start _) = unsafeChr (codeAt bytes start)

unsafeTail :: Text -> Text
unsafeTail text@(Slice bytes start _) = dropBytes (after bytes start - start) text

lengthWord16 :: Text -> Int
lengthWord16 text = size text

takeWord16, dropWord16 :: Int -> Text -> Text
takeWord16 offset text = takeBytes (_boundary "takeWord16" offset text) text
dropWord16 offset text = dropBytes (_boundary "dropWord16" offset text) text

-- Checks that an offset is the start of a character, or the end of the text.
_boundary :: String -> Int -> Text -> Int
_boundary function offset (Slice bytes start count)
  | offset == count || lessUnsigned offset count && not (isContinuation (byteAt bytes (start + offset))) = offset
  | otherwise = _badOffset function offset

_badOffset :: String -> Int -> a
_badOffset function offset = errorWithoutStackTrace ("Data.Text.Unsafe." ++ function ++ ": bad offset " ++ show offset)

iter :: Text -> Int -> Iter
iter text offset = case unconsCode (dropBytes (_boundary "iter" offset text) text) of
  Just (code, rest) -> Iter (unsafeChr code) (size text - size rest - offset)
  Nothing -> _badOffset "iter" offset

-- Gives the character whose last byte is at an offset, and the negative distance to that of the one before.
reverseIter :: Text -> Int -> (Char, Int)
reverseIter text offset
  | offset < 0 = _badOffset "reverseIter" offset
  | otherwise = let !c = unsafeChr (lastCode (takeBytes (_boundary "reverseIter" (offset + 1) text) text))
                in (c, negate (encodedLength c))

iter_, reverseIter_ :: Text -> Int -> Int
iter_ text offset = case iter text offset of Iter _ distance -> distance
reverseIter_ text offset = snd (reverseIter text offset)
