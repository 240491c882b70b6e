-- Defines the functions on strict strings of bytes that see each byte as a character, and the reading of numbers.
-- Uses Packed.ByteString and its IO, which it also exports parts of, Packed.Block and Base.

module Data.ByteString.Char8
  ( ByteString, all, any, append, appendFile, break, breakEnd, breakSubstring, concat, concatMap, cons, copy, count
  , drop, dropSpace, dropWhile, dropWhileEnd, elem, elemIndex, elemIndexEnd, elemIndices, empty, filter, find, findIndex
  , findIndices, findSubstring, findSubstrings, foldl, foldl', foldl1, foldl1', foldr, foldr', foldr1, foldr1'
  , getContents, getLine, group, groupBy, head, hGet, hGetContents, hGetLine, hGetNonBlocking, hGetSome, hPut
  , hPutNonBlocking, hPutStr, hPutStrLn, index, init, inits, interact, intercalate, intersperse, isInfixOf, isPrefixOf
  , isSuffixOf, last, length, lines, map, mapAccumL, mapAccumR, maximum, minimum, notElem, null, pack, partition, putStr
  , putStrLn, readFile, readInt, readInteger, replicate, reverse, scanl, scanl1, scanr, scanr1, singleton, snoc, sort
  , span, spanEnd, split, splitAt, splitWith, strip, stripPrefix, stripSuffix, tail, tails, take, takeWhile
  , takeWhileEnd, transpose, uncons, unfoldr, unfoldrN, unlines, unpack, unsnoc, unwords, unzip, words, writeFile, zip
  , zipWith
  ) where

import Packed.Block (largeChunk)
import Packed.ByteString
import Packed.ByteString.IO
import Base

{-# WITH Data/ByteString/Char8.inc #-}
{-# WITH Packed/Elements.inc #-}
{-# WITH Data/ByteString/Bytes.inc #-}
{-# WITH Data/ByteString/Strict.inc #-}
{-# WITH Packed/Lines.inc #-}

dropSpace :: ByteString -> ByteString
dropSpace text = dropWhile isSpace text

-- * Numbers

-- As in GHC, a number that does not fit wraps round.
readInt :: ByteString -> Maybe (Int, ByteString)
{-# INLINE readInt #-}
readInt text = readSigned intOfDigits text

readInteger :: ByteString -> Maybe (Integer, ByteString)
readInteger text = readSigned integerOfDigits text

-- Reads an optional sign and at least one digit.
readSigned :: Num a => (ByteString -> a) -> ByteString -> Maybe (a, ByteString)
{-# INLINE readSigned #-}
readSigned valueOf text
  | null text = Nothing
  | otherwise = case span isDigit (dropBytes (if sign == '-' || sign == '+' then 1 else 0) text) of
      (digits, rest) | null digits -> Nothing
                     | otherwise -> let { !value = valueOf digits; !n = if sign == '-' then negate value else value }
                                    in Just (n, rest)
  where sign = index text 0

intOfDigits :: ByteString -> Int
intOfDigits digits = foldl' (\n c -> 10 * n + ord c - ord '0') 0 digits

-- Any 18 digits fit an `Int`. More are read in halves, since one at a time would take quadratic time.
integerOfDigits :: ByteString -> Integer
integerOfDigits digits
  | size digits <= 18 = toInteger (intOfDigits digits)
  | otherwise = case splitAt (quot (size digits) 2) digits of
      (high, low) -> integerOfDigits high * 10 ^ size low + integerOfDigits low
