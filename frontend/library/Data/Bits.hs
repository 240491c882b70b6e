module Data.Bits (Bits (..), FiniteBits (..)) where

import Base
