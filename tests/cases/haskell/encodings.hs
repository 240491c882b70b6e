import Control.Monad
import qualified Data.Text as Text
import qualified Data.Text.IO as Text
import qualified Data.Text.Lazy.IO as Lazy
import System.IO
import System.IO.Error

path :: FilePath
path = "encoded.txt"

using :: TextEncoding -> IOMode -> (Handle -> IO a) -> IO a
using encoding mode use = withFile path mode (\handle -> hSetEncoding handle encoding >> use handle)

showBytes :: IO ()
showBytes = withBinaryFile path ReadMode hGetContents' >>= print . map fromEnum

attempt :: Show a => IO a -> IO ()
attempt action = tryIOError action >>= putStrLn . either (show . ioeGetErrorType) show

decoding :: TextEncoding -> String -> IO ()
decoding encoding bytes = do
  withBinaryFile path WriteMode (`hPutStr` bytes)
  attempt (using encoding ReadMode hGetContents')

main :: IO ()
main = do
  forM_ [utf8_bom, utf16, utf16le, utf16be, utf32, utf32le, utf32be] $ \encoding -> do
    using encoding WriteMode $ \handle -> do
      hGetEncoding handle >>= print
      hSetNewlineMode handle (NewlineMode CRLF CRLF)
      hPutStrLn handle "\233\x20AC"
      Text.hPutStr handle (Text.pack "\x1F600\rz")
    showBytes
    using encoding ReadMode $ \handle -> do
      hSetNewlineMode handle universalNewlineMode
      first <- hLookAhead handle
      line <- Text.hGetLine handle
      next <- hLookAhead handle
      position <- hTell handle
      rest <- replicateM 3 (hGetChar handle)
      atEnd <- hIsEOF handle
      print (first, line, next, position, rest, atEnd)
    using encoding ReadMode (Lazy.hGetContents >=> print)
    using encoding ReadMode (Text.hGetContents >=> print)

  -- A mark gives the order of the bytes, and is a character where the order is fixed.
  decoding utf16 "\255\254a\0"
  decoding utf16 "\0a\0b"
  decoding utf16 "\255\254"
  decoding utf16 ""
  decoding utf32 "\255\254\0\0a\0\0\0"
  decoding utf16le "\255\254a\0"
  decoding utf8_bom "\xEF\xBC\x81"

  -- These are cut short, a lone surrogate, too large, and written at more length than is needed.
  decoding utf16be "\0a\0"
  decoding utf16be "\xD8\0\0a"
  decoding utf16be "\xDC\0\0a"
  decoding utf32be "\0\x11\0\0"
  decoding utf8_bom "a\xC1\x81"
  attempt (using utf16 WriteMode (`hPutStr` "a\xD800z"))
  showBytes
  mapM_ (attempt . mkTextEncoding) ["UTF-16", "utf32le", "UTF-17"]

  -- A peek sees the carriage return of a line break that a read then joins.
  writeFile path "\r\n\rb"
  withFile path ReadMode $ \handle -> do
    hSetNewlineMode handle universalNewlineMode
    replicateM 3 ((,) <$> hLookAhead handle <*> hGetChar handle) >>= print
    Left failure <- tryIOError (hGetChar handle)
    print (ioeGetHandle failure == Just handle, ioeSetHandle (userError "late") handle)
    print (ioeGetFileName (mkIOError eofErrorType "here" (Just handle) Nothing))
    hShow handle >>= putStrLn
    hSetBuffering handle LineBuffering
    hShow handle >>= putStrLn
    hClose handle
    hShow handle >>= putStrLn
