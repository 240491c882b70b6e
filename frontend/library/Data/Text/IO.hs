-- Defines the input and output of strict text.
-- Uses Packed.Text and its IO, Packed.Stream and Base.

module Data.Text.IO where

import Packed.Stream
import Packed.Text
import Packed.Text.IO
import Base

{-# WITH Packed/Files.inc #-}

_open :: FilePath -> IOMode -> IO Handle
_open = openFile

hGetContents, hGetChunk, hGetLine :: Handle -> IO Text
hGetContents = readDecoded readToEnd Base.hGetContents "hGetContents"
hGetChunk = readDecoded (readSome maxBound) asString "hGetChunk"
  where asString handle = require False "hGetChunk" handle >> readArrived "hGetChunk" handle
hGetLine = readDecodedLine

getLine :: IO Text
getLine = hGetLine stdin

hPutStr :: Handle -> Text -> IO ()
hPutStr = writeEncoded
