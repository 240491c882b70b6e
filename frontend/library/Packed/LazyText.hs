-- Defines the lazy `Text`. Each of its chunks holds whole characters.
-- Uses Packed.Text, Packed.Block, Data.Int and Base.

module Packed.LazyText where

import Data.Int (Int64)
import Packed.Block
import qualified Packed.Text as Strict
import Base

{-# WITH Packed/Lazy.inc #-}
{-# WITH Packed/Common.inc #-}

data Text = Empty | Chunk !Strict.Text Text

type Packed = Text

moduleName :: String
moduleName = "Data.Text.Lazy"

emptyInput :: String -> a
emptyInput function = errorWithoutStackTrace (moduleName ++ '.' : function ++ ": empty input")
