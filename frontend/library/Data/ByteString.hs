-- Defines the functions on strict strings of bytes. Their code is in files that similar modules share.
-- Uses Packed.ByteString and its IO, which it also exports parts of, Packed.Block, Base and Data.Word.

module Data.ByteString
  ( ByteString, all, any, append, appendFile, break, breakByte, breakEnd, breakSubstring, concat, concatMap, cons, copy
  , count, drop, dropWhile, dropWhileEnd, elem, elemIndex, elemIndexEnd, elemIndices, empty, filter, find, findIndex
  , findIndexEnd, findIndices, findSubstring, findSubstrings, foldl, foldl', foldl1, foldl1', foldr, foldr', foldr1
  , foldr1', getContents, getLine, group, groupBy, head, hGet, hGetContents, hGetLine, hGetNonBlocking, hGetSome, hPut
  , hPutNonBlocking, hPutStr, hPutStrLn, index, init, inits, interact, intercalate, intersperse, isInfixOf, isPrefixOf
  , isSuffixOf, last, length, map, mapAccumL, mapAccumR, maximum, minimum, notElem, null, pack, partition, putStr
  , putStrLn, readFile, replicate, reverse, scanl, scanl1, scanr, scanr1, singleton, snoc, sort, span, spanEnd, split
  , splitAt, splitWith, stripPrefix, stripSuffix, tail, tails, take, takeWhile, takeWhileEnd, transpose, uncons, unfoldr
  , unfoldrN, unpack, unsnoc, unzip, writeFile, zip, zipWith
  ) where

import Data.Word (Word8)
import Packed.Block (largeChunk)
import Packed.ByteString
import Packed.ByteString.IO
import Base

{-# WITH Data/ByteString/Word8.inc #-}
{-# WITH Packed/Elements.inc #-}
{-# WITH Data/ByteString/Bytes.inc #-}
{-# WITH Data/ByteString/Strict.inc #-}
