-- Defines nothing of its own. It exports the class `Show` and its helpers from Base.

module Text.Show (Show (..), ShowS, shows, showChar, showString, showParen, showListWith) where

import Base
