-- Defines the functions on strict text. Their code is in files that similar modules share.
-- Uses Packed.Text, which it also exports parts of, Packed.Case, Base and Data.Char.

module Data.Text
  ( Text, all, any, append, break, breakOn, breakOnAll, breakOnEnd, center, chunksOf, commonPrefixes, compareLength
  , concat, concatMap, cons, copy, count, drop, dropAround, dropEnd, dropWhile, dropWhileEnd, elem, empty, filter, find
  , findIndex, foldl, foldl', foldl1, foldl1', foldr, foldr1, group, groupBy, head, index, init, inits, intercalate
  , intersperse, isInfixOf, isPrefixOf, isSuffixOf, justifyLeft, justifyRight, last, length, lines, map, mapAccumL
  , mapAccumR, maximum, minimum, null, pack, partition, replace, replicate, reverse, scanl, scanl1, scanr, scanr1
  , singleton, snoc, span, split, splitAt, splitOn, strip, stripEnd, stripPrefix, stripStart, stripSuffix, tail, tails
  , take, takeEnd, takeWhile, takeWhileEnd, toCaseFold, toLower, toTitle, toUpper, transpose, uncons, unfoldr, unfoldrN
  , unlines, unpack, unsnoc, unwords, words, zip, zipWith
  ) where

import qualified Data.Char as Char
import Packed.Case
import Packed.Text
import Base

{-# WITH Packed/Elements.inc #-}
{-# WITH Packed/Lines.inc #-}
{-# WITH Data/Text/Common.inc #-}

-- Gives the parts of a text that may be converted one at a time.
pieces :: Text -> [Text]
pieces text = [text]
