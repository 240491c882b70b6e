-- Defines the functions that test, select and partition values of `Either`.
-- Uses Base, from which it also exports the type.

module Data.Either (module Data.Either, Either (..), either) where

import Base

lefts :: [Either a b] -> [a]
lefts list = [x | Left x <- list]

rights :: [Either a b] -> [b]
rights list = [y | Right y <- list]

partitionEithers :: [Either a b] -> ([a], [b])
partitionEithers = foldr (\e ~(xs, ys) -> either (\x -> (x : xs, ys)) (\y -> (xs, y : ys)) e) ([], [])

isLeft, isRight :: Either a b -> Bool
isLeft = either (const True) (const False)
isRight = either (const False) (const True)

fromLeft :: a -> Either a b -> a
fromLeft fallback = either id (const fallback)

fromRight :: b -> Either a b -> b
fromRight fallback = either (const fallback) id
