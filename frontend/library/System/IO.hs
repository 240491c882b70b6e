-- Defines the operations on handles that the Prelude does not need: modes, terminals, seeking and temporary files. It
-- also defines `fixIO`.
-- Uses Base, from which it also exports the basic operations, Control.Monad.Fix, Packed.Codec and the runtime. A
-- name that starts with an underscore is not exported.

module System.IO
  ( module System.IO, IO, FilePath, Handle, IOMode (..), BufferMode (..), stdin, stdout, stderr, openFile, withFile
  , hClose, hFlush, hPutStr, hPutStrLn, hIsEOF, hGetChar, hGetLine, hGetContents, putChar, putStr, putStrLn, print
  , getChar, getLine, getContents, interact, readFile, writeFile, appendFile, readIO, readLn
  , TextEncoding (Utf8, Latin1, Char8)
  ) where

import Base
import Control.Monad.Fix
import Packed.Codec

-- * Encodings and buffering

utf8, localeEncoding, latin1, char8 :: TextEncoding
utf8 = Utf8
localeEncoding = Utf8
latin1 = Latin1
char8 = Char8

-- The names are those that GHC shows, odd as one of them is.
utf8_bom, utf16, utf16be, utf16le, utf32, utf32be, utf32le :: TextEncoding
utf8_bom = _unicode "UTF-8BOM" (Marked Form8)
utf16 = _unicode "UTF-16" (Marked Form16)
utf16be = _unicode "UTF-16BE" (Unmarked Form16 BigEndian)
utf16le = _unicode "UTF16-LE" (Unmarked Form16 LittleEndian)
utf32 = _unicode "UTF-32" (Marked Form32)
utf32be = _unicode "UTF-32BE" (Unmarked Form32 BigEndian)
utf32le = _unicode "UTF-32LE" (Unmarked Form32 LittleEndian)

_unicode :: String -> Scheme -> TextEncoding
_unicode name scheme = CodecEncoding name (newCodec name scheme)

mkTextEncoding :: String -> IO TextEncoding
mkTextEncoding name = maybe (ioError unknown) return (lookup key known)
  where
    key = [if isAsciiUpper c then unsafeChr (ord c + 32) else c | c <- name, c /= '-']
    known =
      [ ("utf8", utf8), ("iso88591", latin1), ("latin1", latin1), ("utf16", utf16), ("utf16be", utf16be)
      , ("utf16le", utf16le), ("utf32", utf32), ("utf32be", utf32be), ("utf32le", utf32le) ]
    unknown = IOError Nothing NoSuchThing Nothing "mkTextEncoding" ("unknown encoding:" ++ name)

-- A handle in binary mode has no encoding.
hGetEncoding :: Handle -> IO (Maybe TextEncoding)
hGetEncoding handle = readIORef (handleCoding handle) >>= \coding -> return $ case coding of
  ByRuntime encoding -> lookup encoding [(utf8Encoding, Utf8), (latin1Encoding, Latin1)]
  ByCodec codec -> Just (CodecEncoding (codecName codec) (freshCodec codec))

hSetEncoding :: Handle -> TextEncoding -> IO ()
hSetEncoding handle encoding = writeIORef (handleCoding handle) =<< case encoding of
  Utf8 -> return (ByRuntime utf8Encoding)
  Latin1 -> return (ByRuntime latin1Encoding)
  Char8 -> return (ByRuntime binaryEncoding)
  CodecEncoding _ makeCodec -> fmap ByCodec (makeCodec (handleStream handle))

hSetBinaryMode :: Handle -> Bool -> IO ()
hSetBinaryMode handle isBinary = do
  hSetEncoding handle (if isBinary then Char8 else Utf8)
  hSetNewlineMode handle noNewlineTranslation

openBinaryFile :: FilePath -> IOMode -> IO Handle
openBinaryFile path mode = openFile path mode >>= \handle -> handle <$ hSetBinaryMode handle True

withBinaryFile :: FilePath -> IOMode -> (Handle -> IO a) -> IO a
withBinaryFile path mode = bracket (openBinaryFile path mode) hClose

-- A terminal that is read without buffering passes on each key as it is pressed.
hSetBuffering :: Handle -> BufferMode -> IO ()
hSetBuffering handle mode = do
  _ <- _stream "hSetBuffering" handle
  isReadable <- hIsReadable handle
  earlier <- hGetBuffering handle
  when (isReadable && mode /= earlier) (_setTerminalMode "hSetBuffering" _linesBit handle (mode /= NoBuffering))
  writeIORef (buffering handle) mode

hGetBuffering :: Handle -> IO BufferMode
hGetBuffering handle = readIORef (buffering handle)

-- * Line breaks

data Newline = LF | CRLF deriving (Eq, Ord, Show, Read)

data NewlineMode = NewlineMode {inputNL :: Newline, outputNL :: Newline} deriving (Eq, Ord, Show, Read)

nativeNewline :: Newline
nativeNewline = LF

noNewlineTranslation, nativeNewlineMode, universalNewlineMode :: NewlineMode
noNewlineTranslation = NewlineMode LF LF
nativeNewlineMode = NewlineMode nativeNewline nativeNewline
universalNewlineMode = NewlineMode CRLF nativeNewline

hSetNewlineMode :: Handle -> NewlineMode -> IO ()
hSetNewlineMode handle mode = do
  writeIORef (readsCRLF handle) (inputNL mode == CRLF)
  writeIORef (expandsLines handle) (if outputNL mode == CRLF then Just _withReturns else Nothing)

-- Puts a carriage return before each line feed, and before the one that `putText` adds if it ends the line.
_withReturns :: Bool -> String -> String
_withReturns endsLine text = case text of
  [] -> ['\r' | endsLine]
  '\n' : rest -> '\r' : '\n' : _withReturns endsLine rest
  c : rest -> c : _withReturns endsLine rest

-- * The state of a handle, reading and writing

hIsOpen, hIsClosed, hIsReadable, hIsWritable :: Handle -> IO Bool
hIsOpen handle = fmap (\state -> case state of { Open -> True; _ -> False }) (readIORef (openness handle))
hIsClosed handle = fmap (\state -> case state of { Closed -> True; _ -> False }) (readIORef (openness handle))
hIsReadable handle = return (handleMode handle `elem` [ReadMode, ReadWriteMode])
hIsWritable handle = return (handleMode handle /= ReadMode)

hShow :: Handle -> IO String
hShow handle = do
  state <- readIORef (openness handle)
  mode <- hGetBuffering handle
  let described kind = "{loc=" ++ handleName handle ++ ",type=" ++ kind ++ ",buffering=" ++ buffered ++ "}"
      buffered = case mode of
        NoBuffering -> "none"
        LineBuffering -> "line"
        BlockBuffering size -> "block (" ++ show (maybe (blockLength + 1) id size) ++ ")"
  return $ case (state, handleMode handle) of
    (Closed, _) -> "{closed}"
    (SemiClosed, _) -> described "semi-closed"
    (_, ReadMode) -> described "readable"
    (_, WriteMode) -> described "writable"
    (_, AppendMode) -> described "writable (append)"
    (_, ReadWriteMode) -> described "read-writable"

hPutChar :: Handle -> Char -> IO ()
hPutChar handle c = hPutStr handle [c]

hPrint :: Show a => Handle -> a -> IO ()
hPrint handle x = hPutStrLn handle (show x)

hLookAhead :: Handle -> IO Char
hLookAhead handle = fmap unsafeChr (firstCode peeking "hLookAhead" handle)

isEOF :: IO Bool
isEOF = hIsEOF stdin

hGetContents' :: Handle -> IO String
hGetContents' handle = hGetContents handle >>= \text -> text <$ evaluate (length text)

getContents' :: IO String
getContents' = hGetContents' stdin

readFile' :: FilePath -> IO String
readFile' path = withFile path ReadMode hGetContents'

-- * Waiting for input

foreign import ccall "kontra_stream_measure" _measureStream :: Stream -> Encoding -> Int -> IO Int
foreign import ccall "poll" _poll :: Bytes -> Int -> Status -> IO Status

hReady :: Handle -> IO Bool
hReady handle = hWaitForInput handle 0

-- Waits for at most so many milliseconds, or for ever if they are negative. It fails at the end of the file.
hWaitForInput :: Handle -> Int -> IO Bool
hWaitForInput handle milliseconds = do
  require False location handle
  buffered <- checked handle location (_measureStream stream binaryEncoding withoutWaiting)
  isAhead <- hasBytesAhead handle
  canRead <- if buffered > 0 || isAhead then return True else polled
  canRead <$ when canRead (() <$ firstCode peeking location handle)
  where
    location = "hWaitForInput"
    stream@(Stream key) = handleStream handle
    withoutWaiting = 2
    -- C's `pollfd` is one word: the descriptor, and above it the event POLLIN. Only an interrupt makes the call fail.
    polled = do
      request <- newBytes 8
      readWord key 0 >>= writeWord request 0 . (bit 32 .|.)
      Status count <- _poll request 1 (Status (max (-1) (min 0x7FFFFFFF milliseconds)))
      if count < 0 then throwIO UserInterrupt else return (count > 0)

-- * Terminals and positions

foreign import ccall "kontra_terminal_set_modes" _setTerminalModes :: Stream -> Int -> IO Int
foreign import ccall "kontra_stream_resize" _resizeStream :: Stream -> Int -> IO Int

-- Gives the stream of a handle that is not closed. The descriptor of one that is may belong to another file.
_stream :: String -> Handle -> IO Stream
_stream location handle = readIORef (openness handle) >>= \state -> case state of
  Closed -> refuse IllegalOperation handle location "handle is closed"
  _ -> return (handleStream handle)

-- Gives a terminal's local modes, and a negative number for anything else.
_modes :: Handle -> IO Int
_modes handle = _stream "hIsTerminalDevice" handle >>= terminalModes

-- These are the positions of ICANON and ECHO among those modes.
_linesBit, _echoBit :: Int
_linesBit = 1
_echoBit = 3

-- Turns a mode on or off, if the handle is a terminal.
_setTerminalMode :: String -> Int -> Handle -> Bool -> IO ()
_setTerminalMode location position handle on = do
  modes <- _modes handle
  let changed = if on then setBit modes position else clearBit modes position
  when (modes >= 0 && changed /= modes) $
    () <$ checked handle location (_setTerminalModes (handleStream handle) changed)

hIsTerminalDevice, hGetEcho :: Handle -> IO Bool
hIsTerminalDevice handle = fmap (>= 0) (_modes handle)
hGetEcho handle = fmap (\modes -> modes >= 0 && testBit modes _echoBit) (_modes handle)

hSetEcho :: Handle -> Bool -> IO ()
hSetEcho = _setTerminalMode "hSetEcho" _echoBit

-- The constructors are in the order of C's SEEK_SET, SEEK_CUR and SEEK_END.
data SeekMode = AbsoluteSeek | RelativeSeek | SeekFromEnd deriving (Eq, Ord, Show, Read, Enum, Ix)

-- Moves, and gives the new position, or nothing if the stream has no positions (ESPIPE).
_trySeek :: String -> Handle -> SeekMode -> Integer -> IO (Maybe Integer)
_trySeek location handle mode offset = do
  stream <- _stream location handle
  status <- seekStream stream (fromInteger offset) (fromEnum mode)
  if status == -29 then return Nothing else fmap (Just . toInteger) (checked handle location (return status))

_seek :: String -> Handle -> SeekMode -> Integer -> IO Integer
_seek location handle mode offset = _trySeek location handle mode offset
  >>= maybe (refuse IllegalOperation handle location "handle is not seekable") return

hSeek :: Handle -> SeekMode -> Integer -> IO ()
hSeek handle mode offset = () <$ _seek "hSeek" handle mode offset

hIsSeekable :: Handle -> IO Bool
hIsSeekable handle =
  fmap (maybe False (\_ -> handleMode handle /= AppendMode)) (_trySeek "hIsSeekable" handle RelativeSeek 0)

data HandlePosn = HandlePosn Handle Integer deriving Eq
instance Show HandlePosn where show (HandlePosn handle at) = show handle ++ " at position " ++ show at

hGetPosn :: Handle -> IO HandlePosn
hGetPosn handle = fmap (HandlePosn handle) (hTell handle)

hSetPosn :: HandlePosn -> IO ()
hSetPosn (HandlePosn handle at) = hSeek handle AbsoluteSeek at

hSetFileSize :: Handle -> Integer -> IO ()
hSetFileSize handle size = do
  stream <- _stream "hSetFileSize" handle
  () <$ checked handle "hSetFileSize" (_resizeStream stream (fromInteger size))

hTell, hFileSize :: Handle -> IO Integer
hTell handle = _seek "hGetPosn" handle RelativeSeek 0
hFileSize handle = _trySeek "hFileSize" handle RelativeSeek 0 >>= \position -> case position of
  Just at -> _seek "hFileSize" handle SeekFromEnd 0 `finally` _seek "hFileSize" handle AbsoluteSeek at
  Nothing -> refuse InappropriateType handle "hFileSize" "not a regular file"

-- * Fixed points

fixIO :: (a -> IO a) -> IO a
fixIO = mfix

-- * Temporary files

foreign import ccall "kontra_stream_create" _createUnique :: Stream -> Bytes -> Int -> IO Int

-- The name of the new file is the template, with six random characters before its extension.
openTempFile :: FilePath -> String -> IO (FilePath, Handle)
openTempFile folder template = do
  let (stem, extension) = case break (== '.') (reverse template) of
        (end, _ : start) -> (reverse start, '.' : reverse end)
        _ -> (template, "")
      prefix = if null folder || last folder == '/' then folder else folder ++ "/"
  -- Each try needs a new name, since one that fails has replaced the Xs too.
  latest <- newIORef ""
  stream <- newStream folder "openTempFile" $ \new -> do
    name <- systemName "openTempFile" (prefix ++ stem ++ "XXXXXX" ++ extension)
    status <- _createUnique new name (systemLength extension)
    copy <- copyBytes name
    status <$ writeIORef latest (unpackSystem copy)
  path <- readIORef latest
  fmap ((,) path) (newHandle path ReadWriteMode (BlockBuffering Nothing) stream)

openBinaryTempFile :: FilePath -> String -> IO (FilePath, Handle)
openBinaryTempFile folder template = do
  opened <- openTempFile folder template
  opened <$ hSetBinaryMode (snd opened) True

foreign import ccall "umask" _swapCreationMask :: Status -> IO Status
foreign import ccall "chmod" _changeMode :: Bytes -> Status -> IO Status

-- These give the file the permissions that `openFile` would, and not only to its owner.
openTempFileWithDefaultPermissions, openBinaryTempFileWithDefaultPermissions
  :: FilePath -> String -> IO (FilePath, Handle)
openTempFileWithDefaultPermissions folder template = openTempFile folder template >>= _withDefaultPermissions
openBinaryTempFileWithDefaultPermissions folder template =
  openBinaryTempFile folder template >>= _withDefaultPermissions

_withDefaultPermissions :: (FilePath, Handle) -> IO (FilePath, Handle)
_withDefaultPermissions (path, handle) = do
  -- The mask can only be read by setting it.
  Status withheld <- _swapCreationMask (Status 0o077)
  _ <- _swapCreationMask (Status withheld)
  name <- packSystem path
  Status status <- _changeMode name (Status (0o666 .&. complement withheld))
  when (status /= 0) (refuse PermissionDenied handle "openTempFile" "cannot set the permissions")
  return (path, handle)
