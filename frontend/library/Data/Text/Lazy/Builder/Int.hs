-- Defines the builders of text for whole numbers.
-- Uses Packed.Text.Builder, Packed.Builder, Base and Numeric.

module Data.Text.Lazy.Builder.Int where

import Base
import Numeric (showHex)
import Packed.Builder (integerDec)
import Packed.Text.Builder

decimal, hexadecimal :: Integral a => a -> Builder
decimal n = Builder (integerDec (toInteger n))
hexadecimal n
  | n < 0 = errorWithoutStackTrace "Data.Text.Lazy.Builder.Int.hexadecimal: applied to negative number"
  | otherwise = fromChars (showHex (toInteger n) "")
