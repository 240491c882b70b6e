-- Defines a few functions on lists, and GHC's hints to its optimiser, which here give their argument back.
-- Uses Base, Data.List and Data.Ord, and exports a few of their types.

module GHC.Exts
  ( module GHC.Exts, Int, Word, Float, Double, Char, IsString (..), Down (..), RealWorld, Constraint, Coercible, coerce
  , seq
  ) where

import Base
import Data.List (groupBy, sortBy)
import Data.Ord (Down (..), comparing)

sortWith :: Ord b => (a -> b) -> [a] -> [a]
sortWith key = sortBy (comparing key)

groupWith :: Ord b => (a -> b) -> [a] -> [[a]]
groupWith key list = groupBy (\x y -> key x == key y) (sortWith key list)

the :: Eq a => [a] -> a
the [] = errorWithoutStackTrace "GHC.Exts.the: empty list"
the (x : xs) = if all (== x) xs then x else errorWithoutStackTrace "GHC.Exts.the: non-identical list"

build :: (forall b. (a -> b -> b) -> b -> b) -> [a]
build producer = producer (:) []

augment :: (forall b. (a -> b -> b) -> b -> b) -> [a] -> [a]
augment producer rest = producer (:) rest

inline, noinline, lazy :: a -> a
inline x = x
noinline x = x
lazy x = x

oneShot :: (a -> b) -> a -> b
oneShot f = f
