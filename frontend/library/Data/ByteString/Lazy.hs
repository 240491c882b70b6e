-- Defines the functions on lazy strings of bytes. Their code is in files that similar modules share.
-- Uses Packed.LazyByteString and its IO, which it also exports parts of, Packed.ByteString, Packed.Block, Base and
-- Data.Word.

module Data.ByteString.Lazy
  ( ByteString, all, any, append, appendFile, break, concat, concatMap, cons, cons', copy, count, cycle, drop, dropWhile
  , elem, elemIndex, elemIndexEnd, elemIndices, empty, filter, find, findIndex, findIndexEnd, findIndices, foldl, foldl'
  , foldl1, foldl1', foldlChunks, foldr, foldr1, foldrChunks, fromChunks, fromStrict, getContents, group, groupBy, head
  , hGet, hGetContents, hGetNonBlocking, hPut, hPutNonBlocking, hPutStr, index, init, inits, interact, intercalate
  , intersperse, isPrefixOf, isSuffixOf, iterate, last, length, map, mapAccumL, mapAccumR, maximum, minimum, notElem
  , null, pack, partition, putStr, putStrLn, readFile, repeat, replicate, reverse, scanl, singleton, snoc, span, split
  , splitAt, splitWith, stripPrefix, stripSuffix, tail, tails, take, takeWhile, toChunks, toStrict, transpose, uncons
  , unfoldr, unpack, unsnoc, unzip, writeFile, zip, zipWith
  ) where

import Data.Word (Word8)
import Packed.Block (largeChunk, smallChunk)
import qualified Packed.ByteString as Strict
import Packed.LazyByteString
import Packed.LazyByteString.IO
import Base

{-# WITH Data/ByteString/Word8.inc #-}
{-# WITH Packed/Elements.inc #-}
{-# WITH Data/ByteString/Bytes.inc #-}
{-# WITH Packed/Endless.inc #-}
