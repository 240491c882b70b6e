-- Defines `bool`.
-- Uses Base, from which it also exports `Bool` and its operations.

module Data.Bool (module Data.Bool, Bool (..), (&&), (||), not, otherwise) where

import Base

bool :: a -> a -> Bool -> a
bool no yes condition = if condition then yes else no
