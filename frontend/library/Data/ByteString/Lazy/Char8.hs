-- Defines the functions on lazy strings of bytes that see each byte as a character, and the reading of numbers.
-- Uses Packed.LazyByteString and its IO, which it also exports parts of, Data.ByteString.Char8 for numbers,
-- Packed.ByteString, Packed.Block and Base.

module Data.ByteString.Lazy.Char8
  ( ByteString, all, any, append, appendFile, break, concat, concatMap, cons, cons', copy, count, cycle, drop, dropWhile
  , elem, elemIndex, elemIndices, empty, filter, find, findIndex, findIndices, foldl, foldl', foldl1, foldl1', foldr
  , foldr1, fromChunks, fromStrict, getContents, group, groupBy, head, hGet, hGetContents, hGetNonBlocking, hPut
  , hPutNonBlocking, hPutStr, hPutStrLn, index, init, inits, interact, intercalate, intersperse, isPrefixOf, isSuffixOf
  , iterate, last, length, lines, map, mapAccumL, mapAccumR, maximum, minimum, notElem, null, pack, partition, putStr
  , putStrLn, readFile, readInt, readInteger, repeat, replicate, reverse, scanl, singleton, snoc, span, split, splitAt
  , splitWith, stripPrefix, stripSuffix, tail, tails, take, takeWhile, toChunks, toStrict, transpose, uncons, unfoldr
  , unlines, unpack, unsnoc, unwords, words, writeFile, zip, zipWith
  ) where

import qualified Data.ByteString.Char8 as Char8
import Packed.Block (largeChunk, smallChunk)
import qualified Packed.ByteString as Strict
import Packed.LazyByteString
import Packed.LazyByteString.IO
import Base

{-# WITH Data/ByteString/Char8.inc #-}
{-# WITH Packed/Elements.inc #-}
{-# WITH Data/ByteString/Bytes.inc #-}
{-# WITH Packed/Endless.inc #-}
{-# WITH Packed/Lines.inc #-}

readInt :: ByteString -> Maybe (Int, ByteString)
{-# INLINE readInt #-}
readInt text = readNumber Char8.readInt text

readInteger :: ByteString -> Maybe (Integer, ByteString)
readInteger text = readNumber Char8.readInteger text

-- Most numbers end within the first chunk, and are read in place.
readNumber :: (Strict.ByteString -> Maybe (a, Strict.ByteString)) -> ByteString -> Maybe (a, ByteString)
{-# INLINE readNumber #-}
readNumber readStrict text
  | Chunk c cs <- text, Just (n, rest) <- readStrict c, not (Strict.null rest) = Just (n, Chunk rest cs)
  | otherwise = readAcrossChunks readStrict text

-- Gathers the first character, which may be a sign, and the digits after it.
readAcrossChunks :: (Strict.ByteString -> Maybe (a, Strict.ByteString)) -> ByteString -> Maybe (a, ByteString)
readAcrossChunks readStrict text = case uncons text of
  Just (first, others) | isDigit first || first == '-' || first == '+' -> case span isDigit others of
    (digits, rest) -> fmap (\(n, _) -> (n, rest)) (readStrict (toStrict (cons first digits)))
  _ -> Nothing
