-- Defines the readers of numbers from strict text. Their code is in Read.inc.
-- Uses Base and Data.Text.

module Data.Text.Read where

import Base
import Data.Text (Text)
import qualified Data.Text as Text

{-# WITH Data/Text/Read.inc #-}
