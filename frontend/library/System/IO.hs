module System.IO 
  ( module System.IO, IO, FilePath, Handle, IOMode (..), BufferMode (..), stdin, stdout, stderr, openFile, withFile
  , hClose, hFlush, hPutStr, hPutStrLn, hIsEOF, hGetChar, hGetLine, hGetContents, putChar, putStr, putStrLn, print
  , getChar, getLine, getContents, interact, readFile, writeFile, appendFile, readIO, readLn
  ) where

import Base hiding (utf8)
import qualified Base

data TextEncoding = Utf8 | Latin1

utf8, latin1, char8 :: TextEncoding
utf8 = Utf8
latin1 = Latin1
char8 = Latin1

hSetEncoding :: Handle -> TextEncoding -> IO ()
hSetEncoding handle encoding = hSetBinaryMode handle (case encoding of { Utf8 -> False; Latin1 -> True })

hSetBinaryMode :: Handle -> Bool -> IO ()
hSetBinaryMode handle = writeIORef (isBinary handle)

openBinaryFile :: FilePath -> IOMode -> IO Handle
openBinaryFile path mode = openFile path mode >>= \handle -> handle <$ hSetBinaryMode handle True

withBinaryFile :: FilePath -> IOMode -> (Handle -> IO a) -> IO a
withBinaryFile path mode = bracket (openBinaryFile path mode) hClose

hSetBuffering :: Handle -> BufferMode -> IO ()
hSetBuffering handle = writeIORef (buffering handle)

hGetBuffering :: Handle -> IO BufferMode
hGetBuffering handle = readIORef (buffering handle)

hIsOpen, hIsClosed, hIsReadable, hIsWritable :: Handle -> IO Bool
hIsOpen handle = fmap (\state -> case state of { Open -> True; _ -> False }) (readIORef (openness handle))
hIsClosed handle = fmap (\state -> case state of { Closed -> True; _ -> False }) (readIORef (openness handle))
hIsReadable handle = return (handleMode handle `elem` [ReadMode, ReadWriteMode])
hIsWritable handle = return (handleMode handle /= ReadMode)

hPutChar :: Handle -> Char -> IO ()
hPutChar handle c = hPutStr handle [c]

hPrint :: Show a => Handle -> a -> IO ()
hPrint handle x = hPutStrLn handle (show x)

hLookAhead :: Handle -> IO Char
hLookAhead handle = do
  c <- hGetChar handle
  raw <- readIORef (isBinary handle)
  c <$ mapM_ (\byte -> ungetByte (Status byte) (handleStream handle)) (if raw then [ord c] else reverse (Base.utf8 c))

isEOF :: IO Bool
isEOF = hIsEOF stdin

hGetContents' :: Handle -> IO String
hGetContents' handle = hGetContents handle >>= \text -> text <$ evaluate (length text)

getContents' :: IO String
getContents' = hGetContents' stdin

readFile' :: FilePath -> IO String
readFile' path = withFile path ReadMode hGetContents'
