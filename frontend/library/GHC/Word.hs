-- Defines nothing of its own. It exports Data.Word.

module GHC.Word (module Data.Word) where

import Data.Word
