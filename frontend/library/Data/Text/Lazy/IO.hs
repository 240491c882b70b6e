-- Defines the input and output of lazy text, a chunk at a time.
-- Uses Packed.LazyText, Packed.Text and its IO, Packed.Stream and Base.

module Data.Text.Lazy.IO where

import Packed.LazyText
import Packed.Stream
import qualified Packed.Text as Strict
import Packed.Text.IO
import Base

{-# WITH Packed/Files.inc #-}

_open :: FilePath -> IOMode -> IO Handle
_open = openFile

-- The handle is semi-closed, and each chunk is read when it is needed. Closing the handle ends the text early.
hGetContents :: Handle -> IO Text
hGetContents handle = require False "hGetContents" handle >> writeIORef (openness handle) SemiClosed >> later
  where
    later = unsafeInterleaveIO $ readIORef (openness handle) >>= \state -> case state of
      Closed -> return Empty
      _ -> do
        c <- (readIORef (handleCoding handle) >>= nextChunk) `onException` hClose handle
        if Strict.null c then Empty <$ hClose handle else fmap (Chunk c) later
    nextChunk (ByRuntime encoding) = decodeFrom (readSome maxBound) (Source handle encoding "hGetContents")
    nextChunk (ByCodec _) = fmap fromString (readArrived "hGetContents" handle)

hGetLine :: Handle -> IO Text
hGetLine handle = fmap fromStrict (readDecodedLine handle)

getLine :: IO Text
getLine = hGetLine stdin

hPutStr :: Handle -> Text -> IO ()
hPutStr handle text = case text of { Empty -> return (); Chunk c cs -> writeEncoded handle c >> hPutStr handle cs }
