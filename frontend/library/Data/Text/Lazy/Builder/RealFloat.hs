-- Defines the builders of text for floating-point numbers.
-- Uses Packed.Text.Builder, and Base for the digits.

module Data.Text.Lazy.Builder.RealFloat where

import Base
import Packed.Text.Builder

data FPFormat = Exponent | Fixed | Generic deriving (Enum, Bounded, Read, Show)

realFloat :: RealFloat a => a -> Builder
realFloat x = formatRealFloat Generic Nothing x

formatRealFloat :: RealFloat a => FPFormat -> Maybe Int -> a -> Builder
formatRealFloat format places x = case format of
  Fixed -> fromChars (showFFloat places x "")
  -- Unlike `showEFloat`, this always has a digit after the point.
  Exponent -> fromChars (showEFloat (fmap (max 1) places) x "")
  Generic -> formatRealFloat (if x == 0 || abs x >= 0.1 && abs x < 1.0e7 then Fixed else Exponent) places x
