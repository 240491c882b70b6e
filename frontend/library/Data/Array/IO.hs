-- Defines the reading and writing of arrays of bytes.
-- Uses Base, Data.Word, and Data.Array.Base, from which it also exports `IOArray` and `IOUArray`. It exports
-- Data.Array.MArray too.

module Data.Array.IO (module Data.Array.MArray, IOArray, IOUArray, hGetArray, hPutArray) where

import Base
import Data.Array.Base
import Data.Array.MArray
import Data.Word

-- Reads up to so many bytes into the start of an array, and gives how many there were.
hGetArray :: Handle -> IOUArray Int Word8 -> Int -> IO Int
hGetArray handle buffer count = checkCount "hGetArray" handle buffer count >> require False "hGetArray" handle >> go 0
  where
    go at | at == count = return at
          | otherwise = do
              code <- checked handle "hGetArray" (readStream (handleStream handle) binaryEncoding taking)
              if code == noCharacter then return at else unsafeWrite buffer at (fromIntegral code) >> go (at + 1)

hPutArray :: Handle -> IOUArray Int Word8 -> Int -> IO ()
hPutArray handle buffer count = do
  checkCount "hPutArray" handle buffer count
  require True "hPutArray" handle
  codes <- newBytes (8 * count)
  mapM_ (\at -> unsafeRead buffer at >>= writeWord codes at . fromIntegral) [0 .. count - 1]
  mode <- readIORef (buffering handle)
  let flushes = case mode of { BlockBuffering _ -> 0; _ -> 1 }
  () <$ checked handle "hPutArray" (writeStream (handleStream handle) codes count binaryEncoding flushes)

checkCount :: String -> Handle -> IOUArray Int Word8 -> Int -> IO ()
checkCount location handle buffer count = do
  room <- getNumElements buffer
  when (count < 0 || count > room) $
    refuse InvalidArgument handle location ("illegal buffer size " ++ showsPrec 9 count "")
