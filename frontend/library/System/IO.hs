-- Defines the operations on handles that the Prelude does not need: modes, terminals, seeking and temporary files. It
-- also defines `fixIO`.
-- Uses Base, from which it also exports the basic operations, and the C library. A name that starts with an underscore
-- is not exported.

module System.IO
  ( module System.IO, IO, FilePath, Handle, IOMode (..), BufferMode (..), stdin, stdout, stderr, openFile, withFile
  , hClose, hFlush, hPutStr, hPutStrLn, hIsEOF, hGetChar, hGetLine, hGetContents, putChar, putStr, putStrLn, print
  , getChar, getLine, getContents, interact, readFile, writeFile, appendFile, readIO, readLn
  ) where

import Base

-- * Encodings and buffering

-- Latin-1 has one byte for each character, so it is the same as binary mode.
data TextEncoding = Utf8 | Latin1

utf8, localeEncoding, latin1, char8 :: TextEncoding
utf8 = Utf8
localeEncoding = Utf8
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

-- * The state of a handle, reading and writing

hIsOpen, hIsClosed, hIsReadable, hIsWritable :: Handle -> IO Bool
hIsOpen handle = fmap (\state -> case state of { Open -> True; _ -> False }) (readIORef (openness handle))
hIsClosed handle = fmap (\state -> case state of { Closed -> True; _ -> False }) (readIORef (openness handle))
hIsReadable handle = return (handleMode handle `elem` [ReadMode, ReadWriteMode])
hIsWritable handle = return (handleMode handle /= ReadMode)

hPutChar :: Handle -> Char -> IO ()
hPutChar handle c = hPutStr handle [c]

hPrint :: Show a => Handle -> a -> IO ()
hPrint handle x = hPutStrLn handle (show x)

-- Reads a character, and then pushes its bytes back onto the stream, the last one first.
hLookAhead :: Handle -> IO Char
hLookAhead handle = do
  c <- hGetChar handle
  raw <- readIORef (isBinary handle)
  encoded <- if raw then return [ord c] else pack [c] >>= \bytes -> mapM (readByte bytes) [0 .. encodedLength c - 1]
  c <$ mapM_ (\byte -> ungetByte (Status byte) (handleStream handle)) (reverse encoded)

isEOF :: IO Bool
isEOF = hIsEOF stdin

hGetContents' :: Handle -> IO String
hGetContents' handle = hGetContents handle >>= \text -> text <$ evaluate (length text)

getContents' :: IO String
getContents' = hGetContents' stdin

readFile' :: FilePath -> IO String
readFile' path = withFile path ReadMode hGetContents'

-- * Terminals and positions

foreign import ccall "fileno" _descriptor :: Int -> IO Status
foreign import ccall "tcgetattr" _getTerminal :: Status -> Bytes -> IO Status
foreign import ccall "tcsetattr" _setTerminal :: Status -> Status -> Bytes -> IO Status
foreign import ccall "fseek" _seek :: Int -> Int -> Status -> IO Status
foreign import ccall "ftell" _tell :: Int -> IO Int
foreign import ccall "ftruncate" _truncate :: Status -> Int -> IO Status

-- Gives the stream of a handle that is not closed. Closing a handle frees its stream, so it must not reach C after
-- that.
_stream :: String -> Handle -> IO Int
_stream location handle = readIORef (openness handle) >>= \state -> case state of
  Closed -> refuse IllegalOperation handle location "handle is closed"
  _ -> return (handleStream handle)

hIsTerminalDevice :: Handle -> IO Bool
hIsTerminalDevice handle =
  fmap (\(Status n) -> n == 1) (_stream "hIsTerminalDevice" handle >>= _descriptor >>= isTerminal)

-- Gives a terminal's `struct termios`, and its byte 12, in which bit 3 turns echo on. For anything but a terminal the
-- call fails, and that byte stays 0.
_settings :: Handle -> IO (Bytes, Int)
_settings handle = do
  settings <- newBytes 64
  writeByte settings 12 0
  _ <- _stream "hIsTerminalDevice" handle >>= _descriptor >>= \own -> _getTerminal own settings
  fmap ((,) settings) (readByte settings 12)

hGetEcho :: Handle -> IO Bool
hGetEcho handle = fmap (\(_, flags) -> testBit flags 3) (_settings handle)

hSetEcho :: Handle -> Bool -> IO ()
hSetEcho handle on = do
  (settings, flags) <- _settings handle
  writeByte settings 12 (if on then setBit flags 3 else clearBit flags 3)
  () <$ (_descriptor (handleStream handle) >>= \own -> _setTerminal own (Status 0) settings)

-- The constructors are in the order of C's SEEK_SET, SEEK_CUR and SEEK_END.
data SeekMode = AbsoluteSeek | RelativeSeek | SeekFromEnd deriving (Eq, Ord, Show, Read, Enum, Ix)

hSeek :: Handle -> SeekMode -> Integer -> IO ()
hSeek handle mode offset = _stream "hSeek" handle >>= \stream ->
  checked handle "hSeek" (_seek stream (fromInteger offset) (Status (fromEnum mode)))

hIsSeekable :: Handle -> IO Bool
hIsSeekable handle = fmap (\at -> at >= 0 && handleMode handle /= AppendMode) (_stream "hIsSeekable" handle >>= _tell)

data HandlePosn = HandlePosn Handle Integer deriving Eq
instance Show HandlePosn where show (HandlePosn handle at) = show handle ++ " at position " ++ show at

hGetPosn :: Handle -> IO HandlePosn
hGetPosn handle = fmap (HandlePosn handle) (hTell handle)

hSetPosn :: HandlePosn -> IO ()
hSetPosn (HandlePosn handle at) = hSeek handle AbsoluteSeek at

hSetFileSize :: Handle -> Integer -> IO ()
hSetFileSize handle size = do
  descriptor <- _stream "hSetFileSize" handle >>= _descriptor
  hFlush handle
  checked handle "hSetFileSize" (_truncate descriptor (fromInteger size))

hTell, hFileSize :: Handle -> IO Integer
hTell handle = _stream "hGetPosn" handle >>= \stream -> hSeek handle RelativeSeek 0 >> fmap toInteger (_tell stream)
hFileSize handle =
  _stream "hFileSize" handle >> bracket (hGetPosn handle) hSetPosn (\_ -> hSeek handle SeekFromEnd 0 >> hTell handle)

-- * Fixed points

-- The function is given a lazy read of a reference, which is filled with its result when it returns.
fixIO :: (a -> IO a) -> IO a
fixIO f = do
  ref <- newIORef (errorWithoutStackTrace "the result of a fixed point is needed to compute itself")
  result <- unsafeInterleaveIO (readIORef ref) >>= f
  result <$ writeIORef ref result

-- * Temporary files

foreign import ccall "mkstemps" _createUnique :: Bytes -> Status -> IO Status

-- The name of the new file is the template, with six random characters before its extension.
openTempFile :: FilePath -> String -> IO (FilePath, Handle)
openTempFile folder template = do
  let (stem, extension) = case break (== '.') (reverse template) of
        (end, _ : start) -> (reverse start, '.' : reverse end)
        _ -> (template, "")
      prefix = if null folder || last folder == '/' then folder else folder ++ "/"
  name <- pack (prefix ++ stem ++ "XXXXXX" ++ extension)
  created@(Status descriptor) <- _createUnique name (Status (sum (map encodedLength extension)))
  when (descriptor < 0) (systemError folder "openTempFile")
  let path = takeWhile (/= '\0') (unpackUtf8 name)
  stream <- pack "r+" >>= openDescriptor created
  fmap ((,) path) (newHandle path ReadWriteMode (BlockBuffering Nothing) stream)
