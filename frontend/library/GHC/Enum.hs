-- Defines helpers for writing instances of `Enum`.
-- Uses Base, from which it also exports the classes.

module GHC.Enum (module GHC.Enum, Bounded (..), Enum (..)) where

import Base

boundedEnumFrom :: (Enum a, Bounded a) => a -> [a]
boundedEnumFrom first = map toEnum [fromEnum first .. fromEnum (maxBound `asTypeOf` first)]

boundedEnumFromThen :: (Enum a, Bounded a) => a -> a -> [a]
boundedEnumFromThen first second = map toEnum [fromEnum first, fromEnum second .. fromEnum final]
  where final = (if fromEnum second >= fromEnum first then maxBound else minBound) `asTypeOf` first

-- Each of these takes the name of the type first.
succError, predError :: String -> a
succError name = _enumError "succ" name "tried to take `succ' of maxBound"
predError name = _enumError "pred" name "tried to take `pred' of minBound"

toEnumError :: Show a => String -> Int -> (a, a) -> b
toEnumError name n limits = _enumError "toEnum" name ("tag (" ++ show n ++ ") is outside of bounds " ++ show limits)

fromEnumError :: Show a => String -> a -> b
fromEnumError name x =
  _enumError "fromEnum" name ("value (" ++ show x ++ ") is outside of Int's bounds " ++ show limits)
  where limits = (minBound, maxBound) :: (Int, Int)

_enumError :: String -> String -> String -> a
_enumError method name problem = errorWithoutStackTrace ("Enum." ++ method ++ "{" ++ name ++ "}: " ++ problem)
