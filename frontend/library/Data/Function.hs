-- Defines `&`, `on` and `fix`.
-- Uses Base, from which it also exports the basic combinators.

module Data.Function (module Data.Function, id, const, (.), flip, ($)) where

import Base

infixl 1 &
infixl 0 `on`

(&) :: a -> (a -> b) -> b
x & f = f x

on :: (b -> b -> c) -> (a -> b) -> a -> a -> c
on combine view = \x y -> combine (view x) (view y)

fix :: (a -> a) -> a
fix f = let result = f result in result
