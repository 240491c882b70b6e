-- Defines nothing of its own. It exports the class `Eq` from Base.

module Data.Eq (Eq (..)) where

import Base
