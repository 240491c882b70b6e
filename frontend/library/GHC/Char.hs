-- Defines nothing of its own. It exports `chr` from Base.

module GHC.Char (chr) where

import Base
