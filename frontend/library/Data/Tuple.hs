-- Defines `swap`.
-- Uses Base, from which it also exports the other functions on pairs.

module Data.Tuple (swap, fst, snd, curry, uncurry) where

import Base

swap :: (a, b) -> (b, a)
swap (first, second) = (second, first)
