-- Defines nothing of its own. It exports `String` and the functions on lines and words from Base.

module Data.String (String, lines, words, unlines, unwords) where

import Base
