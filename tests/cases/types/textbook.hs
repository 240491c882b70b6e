module T where

import Prelude hiding (either, flip, map, unzip)

map f []       = []
map f (x : xs) = f x : map f xs

merge ([], y) = y
merge (x, []) = x
merge (a : x, b : y)
  | a <= b    = a : merge (x, b : y)
  | otherwise = b : merge (a : x, y)

either f g (Left x)  = f x
either f g (Right y) = g y

s = \x -> \y -> \z -> x z (y z)
twice = \f -> \x -> f (f x)
flip f y x = f x y
both (f, g) x = (f x, g x)
larger x y = show (max x y)
twoUses = let f = \x -> x in (f True, f 'a')

ins a [] = [a]
ins a (x : xs) = if a == x then x : xs else x : ins a xs

sumList []       = 0
sumList (x : xs) = x + sumList xs

-- expect: map :: (a -> b) -> [a] -> [b]
-- expect: merge :: Ord a => ([a], [a]) -> [a]
-- expect: either :: (a -> b) -> (c -> b) -> Either a c -> b
-- expect: s :: (a -> b -> c) -> (a -> b) -> a -> c
-- expect: twice :: (a -> a) -> a -> a
-- expect: flip :: (a -> b -> c) -> b -> a -> c
-- expect: both :: (a -> b, a -> c) -> a -> (b, c)
-- expect: larger :: (Show a, Ord a) => a -> a -> String
-- expect: twoUses :: (Bool, Char)
-- expect: ins :: Eq a => a -> [a] -> [a]
-- expect: sumList :: Num a => [a] -> a
