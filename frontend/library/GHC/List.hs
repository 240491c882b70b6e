-- Defines the folds of the Prelude, each restricted to lists.
-- Uses Base and Data.List, from which it also exports the other basic functions on lists.

module GHC.List
  ( module GHC.List, map, (++), filter, head, last, tail, init, uncons, (!!), foldl1', scanl, scanl1, scanl', scanr
  , scanr1, iterate, iterate', repeat, replicate, cycle, take, drop, splitAt, takeWhile, dropWhile, span, break, reverse
  , lookup, zip, zip3, zipWith, zipWith3, unzip, unzip3
  ) where

import Base
import Data.List (foldl1', scanl', uncons)

infix 4 `elem`, `notElem`

foldr :: (a -> b -> b) -> b -> [a] -> b
foldr = Base.foldr

foldl, foldl' :: (b -> a -> b) -> b -> [a] -> b
foldl = Base.foldl
foldl' = Base.foldl'

foldl1, foldr1 :: (a -> a -> a) -> [a] -> a
foldl1 = Base.foldl1
foldr1 = Base.foldr1

null :: [a] -> Bool
null = Base.null

length :: [a] -> Int
length = Base.length

elem, notElem :: Eq a => a -> [a] -> Bool
elem = Base.elem
notElem = Base.notElem

sum, product :: Num a => [a] -> a
sum = Base.sum
product = Base.product

maximum, minimum :: Ord a => [a] -> a
maximum = Base.maximum
minimum = Base.minimum

and, or :: [Bool] -> Bool
and = Base.and
or = Base.or

any, all :: (a -> Bool) -> [a] -> Bool
any = Base.any
all = Base.all

concat :: [[a]] -> [a]
concat = Base.concat

concatMap :: (a -> [b]) -> [a] -> [b]
concatMap = Base.concatMap

errorEmptyList :: String -> a
errorEmptyList = emptyList
