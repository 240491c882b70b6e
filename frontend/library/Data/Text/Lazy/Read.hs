-- Defines the readers of numbers from lazy text. Their code is in Read.inc.
-- Uses Base and Data.Text.Lazy.

module Data.Text.Lazy.Read where

import Base
import Data.Text.Lazy (Text)
import qualified Data.Text.Lazy as Text

{-# WITH Data/Text/Read.inc #-}
