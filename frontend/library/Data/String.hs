-- Defines nothing of its own. It exports `String`, `IsString` and the functions on lines and words from Base.

module Data.String (String, IsString (..), lines, words, unlines, unwords) where

import Base
