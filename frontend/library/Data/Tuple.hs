module Data.Tuple (swap, fst, snd, curry, uncurry) where

import Base

swap :: (a, b) -> (b, a)
swap (first, second) = (second, first)
