-- Defines helpers for writing instances of `Show`.
-- Uses Base, from which it also exports the class and its other helpers.

module GHC.Show
  ( module GHC.Show, Show (..), ShowS, shows, showChar, showString, showParen, showLitChar, intToDigit
  ) where

import Base

appPrec, appPrec1 :: Int
appPrec = 10
appPrec1 = appPrec + 1

showSpace, showCommaSpace :: ShowS
showSpace = showChar ' '
showCommaSpace = showString ", "

showList__ :: (a -> ShowS) -> [a] -> ShowS
showList__ = showListWith

showSignedInt :: Int -> Int -> ShowS
showSignedInt = showsPrec

-- Shows what stands between the quotation marks of a literal.
showLitString :: String -> ShowS
showLitString text rest = foldr (\c -> if c == '"' then showString "\\\"" else showLitChar c) rest text

-- Gives the names of the codes from 0 to 32.
asciiTab :: [String]
asciiTab = init controlNames
