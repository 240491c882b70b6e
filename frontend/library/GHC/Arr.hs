-- Defines the functions on boxed arrays that GHC keeps in this module, each restricted to `Array` or `STArray`.
-- Uses Base and Data.Array.Base. It also exports Data.Array, and all of the class `Ix`.

module GHC.Arr (module GHC.Arr, module Data.Array, Ix (..), STArray, safeIndex, safeRangeSize) where

import Base
import Data.Array
import Data.Array.Base (STArray, safeIndex, safeRangeSize)
import qualified Data.Array.Base as Any

-- * Immutable arrays

numElements :: Array i e -> Int
numElements = length

amap :: (a -> b) -> Array i a -> Array i b
amap = fmap

unsafeAt :: Array i e -> Int -> e
unsafeAt a at = Any.unsafeAt (Any.flattened a) at

unsafeArray :: Ix i => (i, i) -> [(Int, e)] -> Array i e
unsafeArray = Any.unsafeArray

unsafeReplace :: Array i e -> [(Int, e)] -> Array i e
unsafeReplace a changes = Any.withBoundsOf a (Any.unsafeReplace (Any.flattened a) changes)

unsafeAccum :: (e -> x -> e) -> Array i e -> [(Int, x)] -> Array i e
unsafeAccum f a changes = Any.withBoundsOf a (Any.unsafeAccum f (Any.flattened a) changes)

unsafeAccumArray :: Ix i => (e -> x -> e) -> e -> (i, i) -> [(Int, x)] -> Array i e
unsafeAccumArray = Any.unsafeAccumArray

foldlElems, foldlElems' :: (b -> a -> b) -> b -> Array i a -> b
foldlElems = foldl
foldlElems' = foldl'

foldrElems, foldrElems' :: (a -> b -> b) -> b -> Array i a -> b
foldrElems = foldr
foldrElems' = foldr'

foldl1Elems, foldr1Elems :: (a -> a -> a) -> Array i a -> a
foldl1Elems = foldl1
foldr1Elems = foldr1

-- * Mutable arrays

newSTArray :: Ix i => (i, i) -> e -> ST s (STArray s i e)
newSTArray = Any.newArray

boundsSTArray :: STArray s i e -> (i, i)
boundsSTArray = bounds . Any.asImmutable

numElementsSTArray :: STArray s i e -> Int
numElementsSTArray = length . Any.asImmutable

readSTArray :: Ix i => STArray s i e -> i -> ST s e
readSTArray = Any.readArray

writeSTArray :: Ix i => STArray s i e -> i -> e -> ST s ()
writeSTArray = Any.writeArray

unsafeReadSTArray :: STArray s i e -> Int -> ST s e
unsafeReadSTArray a = Any.unsafeRead (_flattened a)

unsafeWriteSTArray :: STArray s i e -> Int -> e -> ST s ()
unsafeWriteSTArray a = Any.unsafeWrite (_flattened a)

_flattened :: STArray s i e -> STArray s Int e
_flattened = Any.asMutable . Any.flattened . Any.asImmutable

-- Like `unsafeFreeze` and `unsafeThaw`, the unsafe ones make a copy too.
freezeSTArray, unsafeFreezeSTArray :: STArray s i e -> ST s (Array i e)
freezeSTArray a = ST (Any.copyBoxed (Any.asImmutable a))
unsafeFreezeSTArray = freezeSTArray

thawSTArray, unsafeThawSTArray :: Array i e -> ST s (STArray s i e)
thawSTArray a = ST (fmap Any.asMutable (Any.copyBoxed a))
unsafeThawSTArray = thawSTArray
