-- Defines the functions on immutable arrays, each restricted to the type `Array`.
-- Uses Base, and Data.Array.Base for the type and the overloaded functions. It also exports Data.Ix.

module Data.Array (module Data.Array, module Data.Ix, Array) where

import Base
import Data.Array.Base (Array)
import qualified Data.Array.Base as Any
import Data.Ix

infixl 9 !, //

array :: Ix i => (i, i) -> [(i, e)] -> Array i e
array = Any.array

listArray :: Ix i => (i, i) -> [e] -> Array i e
listArray = Any.listArray

accumArray :: Ix i => (e -> x -> e) -> e -> (i, i) -> [(i, x)] -> Array i e
accumArray = Any.accumArray

(!) :: Ix i => Array i e -> i -> e
(!) = (Any.!)

bounds :: Array i e -> (i, i)
bounds = Any.arrayBounds

indices :: Ix i => Array i e -> [i]
indices = Any.indices

elems :: Array i e -> [e]
elems = toList

assocs :: Ix i => Array i e -> [(i, e)]
assocs = Any.assocs

(//) :: Ix i => Array i e -> [(i, e)] -> Array i e
(//) = (Any.//)

accum :: Ix i => (e -> x -> e) -> Array i e -> [(i, x)] -> Array i e
accum = Any.accum

ixmap :: (Ix i, Ix j) => (i, i) -> (i -> j) -> Array j e -> Array i e
ixmap = Any.ixmap
