-- Defines the lazy `ByteString`.
-- Uses Packed.ByteString, Packed.Block, Data.Int and Base.

module Packed.LazyByteString where

import Data.Int (Int64)
import Packed.Block
import qualified Packed.ByteString as Strict
import Base

{-# WITH Packed/Lazy.inc #-}
{-# WITH Packed/Common.inc #-}

data ByteString = Empty | Chunk !Strict.ByteString ByteString

type Packed = ByteString

emptyInput :: String -> a
emptyInput function = errorWithoutStackTrace ("Data.ByteString.Lazy." ++ function ++ ": empty ByteString")

indexCode :: ByteString -> Int64 -> Int
indexCode whole position = if position < 0 then badIndex "negative index: " position else go whole position
  where
    go Empty at = badIndex "index too large: " at
    go (Chunk c cs) at | at < lengthOfChunk c = Strict.indexCode c (fromIntegral at)
                       | otherwise = go cs (at - lengthOfChunk c)
    badIndex :: String -> Int64 -> Int
    badIndex problem at = errorWithoutStackTrace ("Data.ByteString.Lazy.index: " ++ problem ++ show at)
