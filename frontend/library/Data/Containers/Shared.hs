-- Defines what the insides of the maps, sets and sequences have in common.
-- Uses Base.

module Data.Containers.Shared (module Data.Containers.Shared) where

import Base

-- A function that makes values is told how to store them: `($)` stores one lazily, and `($!)` evaluates it first.
type Storing = forall a b. (a -> b) -> a -> b

-- Replaces each run of entries that have equal keys by one entry. `combine` takes the later value first.
combineRuns :: Eq k => Storing -> (k -> v -> v -> v) -> [(k, v)] -> [(k, v)]
combineRuns _ _ [] = []
combineRuns store combine ((firstKey, firstValue) : others) = go firstKey others firstValue
  where
    go key [] old = [(key, old)]
    go key ((k, new) : rest) old
      | k == key = store (go k rest) (combine k new old)
      | otherwise = (key, old) : go k rest new

-- This is `stimes` for a monoid in which `x <> x` is `x`.
timesIdempotent :: (Integral n, Monoid a) => n -> a -> a
timesIdempotent count x
  | count < 0 = errorWithoutStackTrace "stimesIdempotentMonoid: negative multiplier"
  | count == 0 = mempty
  | otherwise = x

-- * Text

-- A container is written as `fromList` and a list. These two are given the writer and the reader of that list.
showsFromList :: Int -> ShowS -> ShowS
showsFromList level list = showParen (level > 10) (showString "fromList " . list)

readsFromList :: ([e] -> c) -> ReadS [e] -> Int -> ReadS c
readsFromList build list level =
  readParen (level > 10) (\text -> [(build items, rest) | s <- readText "fromList" text, (items, rest) <- list s])
