-- Defines `Handle`, the standard handles, and the reading and writing of text. A handle is text over one of the
-- runtime's streams, which buffer and encode it. backend/runtime/services describes the functions that are imported.
--
-- Uses Char for `Bytes`, Exception for errors, IO for references, Read and Show for `readIO` and `print`, and Core,
-- Enum, Int, List, Monad and Number.
--
-- The compiler knows nothing here by name.

foreign import ccall "kontra_stream_close" closeStream :: Stream -> IO Int
foreign import ccall "kontra_stream_flush" flushStream :: Stream -> IO Int
foreign import ccall "kontra_stream_write" writeStream :: Stream -> Bytes -> Int -> Encoding -> Int -> IO Int
foreign import ccall "kontra_stream_read" readStream :: Stream -> Encoding -> Reading -> IO Int
foreign import ccall "kontra_terminal_modes" terminalModes :: Stream -> IO Int
foreign import ccall "strerror" errorText :: Status -> IO Int
foreign import ccall "strlen" stringLength :: Int -> IO Int
foreign import ccall "memcpy" copyIn :: Bytes -> Int -> Int -> IO ()

-- * Streams

-- This is the key to a stream: one word, which holds the descriptor. A file is closed when its key is unreachable.
newtype Stream = Stream Bytes

newtype Encoding = Encoding Int deriving Eq

-- The last of these is UTF-8 that leaves out what it cannot encode.
utf8Encoding, latin1Encoding, binaryEncoding, lenientEncoding :: Encoding
utf8Encoding = Encoding 0
latin1Encoding = Encoding 1
binaryEncoding = Encoding 2
lenientEncoding = Encoding 3

-- This says whether a read takes its character, leaves it, or takes it only if that needs no wait and meets no error.
newtype Reading = Reading Int deriving Eq

taking, peeking, takingIfReady :: Reading
taking = Reading 0
peeking = Reading 1
takingIfReady = Reading 2

-- A read gives this when it has no character to give.
noCharacter :: Int
noCharacter = 0x110000

-- * Handles

data IOMode = ReadMode | WriteMode | AppendMode | ReadWriteMode deriving (Eq, Ord, Show, Read, Enum, Ix)

data BufferMode = NoBuffering | LineBuffering | BlockBuffering (Maybe Int) deriving (Eq, Ord, Show, Read)

-- A handle is semi-closed once `hGetContents` has it, and then nothing else may read it.
data Openness = Open | SemiClosed | Closed

data Handle = Handle
  { handleName :: String
  , handleStream :: !Stream
  , handleMode :: !IOMode
  , handleEncoding :: !(IORef Encoding)
  -- These say whether a line ends with a carriage return and a line feed, in what is read and in what is written.
  , readsCRLF, writesCRLF :: !(IORef Bool)
  , openness :: !(IORef Openness)
  , buffering :: !(IORef BufferMode)
  -- This is the buffer of `putText`, which is kept between calls.
  , spare :: !(IORef (Maybe Bytes))
  }

instance Eq Handle where a == b = openness a == openness b
instance Show Handle where show handle = "{handle: " ++ handleName handle ++ "}"

newHandle :: String -> IOMode -> BufferMode -> Stream -> IO Handle
newHandle name mode buffered stream =
  Handle name stream mode <$> newIORef utf8Encoding <*> newIORef False <*> newIORef False
    <*> newIORef Open <*> newIORef buffered <*> newIORef Nothing

standardHandle :: Int -> String -> Handle
standardHandle descriptor name = unsafePerformIO $ do
  key <- newBytes 8
  writeWord key 0 descriptor
  modes <- terminalModes (Stream key)
  let usual = if modes >= 0 then LineBuffering else BlockBuffering Nothing
      mode = if descriptor == 0 then ReadMode else WriteMode
  newHandle name mode (if descriptor == 2 then NoBuffering else usual) (Stream key)

stdin, stdout, stderr :: Handle
stdin = standardHandle 0 "<stdin>"
stdout = standardHandle 1 "<stdout>"
stderr = standardHandle 2 "<stderr>"

-- * Errors

-- Copies so many bytes from an address in C's memory.
peekBytes :: Int -> Int -> IO Bytes
peekBytes address count = newBytes count >>= \bytes -> copyIn bytes address count >> return bytes

peekString :: Int -> IO String
peekString address = stringLength address >>= \count -> fmap unpackSystem (peekBytes address count)

-- Throws what the status of a failed call stands for, given the name of the file and of the operation. The work is in
-- `failedCall`, which never returns and so is not copied into its callers.
systemError :: String -> String -> Int -> IO a
systemError name location status = synchronise >> failedCall name location (negate status)

-- The error numbers are those of Linux, and the runtime gives EINTR only for Ctrl-C.
failedCall :: String -> String -> Int -> a
failedCall _ _ 4 = raiseThrown Interrupt
failedCall name location code = throw (IOError kind (Just name) location detail)
  where
    detail = case code of
      21 | location == "openFile" -> "is a directory"
      35 -> "file is locked"
      84 -> if location == "commitBuffer" then "invalid character" else "invalid byte sequence"
      _ -> unsafePerformIO (errorText (Status code) >>= peekString)
    kind = case code of
      { 1 -> PermissionDenied; 2 -> NoSuchThing; 5 -> HardwareFault; 6 -> NoSuchThing; 9 -> InvalidArgument
      ; 12 -> ResourceExhausted; 13 -> PermissionDenied; 16 -> ResourceBusy; 17 -> AlreadyExists
      ; 20 -> InappropriateType; 21 -> InappropriateType; 22 -> InvalidArgument; 23 -> ResourceExhausted
      ; 24 -> ResourceExhausted; 26 -> ResourceBusy; 27 -> PermissionDenied; 28 -> ResourceExhausted
      ; 30 -> PermissionDenied; 32 -> ResourceVanished; 35 -> ResourceBusy; 36 -> InvalidArgument
      ; 40 -> InvalidArgument; 84 -> InvalidArgument; 104 -> ResourceVanished; 122 -> PermissionDenied
      ; _ -> OtherError }

refuse :: IOErrorType -> Handle -> String -> String -> IO a
refuse kind handle location detail = ioError (IOError kind (Just (handleName handle)) location detail)

-- Calls a function of the runtime that gives a negative status when it fails.
checked :: Handle -> String -> IO Int -> IO Int
checked handle location call =
  call >>= \status -> if status < 0 then systemError (handleName handle) location status else return status

-- Checks that a handle is open for writing, if the first argument is true, or else for reading.
require :: Bool -> String -> Handle -> IO ()
require writes location handle = readIORef (openness handle) >>= \state -> case (state, handleMode handle) of
  (Closed, _) -> refuse IllegalOperation handle location "handle is closed"
  (SemiClosed, _) -> refuse IllegalOperation handle location "handle is semi-closed"
  (_, ReadMode) -> when writes (refuse IllegalOperation handle location "handle is not open for writing")
  (_, ReadWriteMode) -> return ()
  _ -> unless writes (refuse IllegalOperation handle location "handle is not open for reading")

-- * Writing

hClose, hFlush :: Handle -> IO ()
hClose handle = readIORef (openness handle) >>= \state -> case state of
  Closed -> return ()
  _ -> writeIORef (openness handle) Closed <* checked handle "hClose" (closeStream (handleStream handle))
hFlush handle = require True "hFlush" handle <* checked handle "hFlush" (flushStream (handleStream handle))

hPutStr, hPutStrLn :: Handle -> String -> IO ()
hPutStr handle text = putText handle text False
hPutStrLn handle text = putText handle text True

-- Writes a text, and then a line break if `endsLine` is true.
--
-- As in GHC, the text is gathered in a buffer apart from the stream, and is handed over a character, a line or a block
-- at a time. So what has been gathered is lost if evaluating the rest throws, and comes after anything that evaluating
-- the rest writes. The handle gives up its buffer meanwhile, so that such a nested write gets another.
putText :: Handle -> String -> Bool -> IO ()
putText handle text endsLine = do
  mode <- readIORef (buffering handle)
  -- There is a word for each character, and one for the line break.
  !codes <- readIORef (spare handle) >>= maybe (newBytes (8 * (blockLength + 1))) return
  writeIORef (spare handle) Nothing
  let isDue code = case mode of { NoBuffering -> True; LineBuffering -> code == 10; _ -> False }
      gather :: Int -> String -> IO ()
      gather !count rest = case rest of
        [] | endsLine -> writeWord codes count 10 >> handOver (count + 1) (isDue 10) Nothing
           | otherwise -> handOver count False Nothing
        c : cs | count == blockLength -> handOver count False (Just rest)
               | otherwise -> do
                   writeWord codes count (ord c)
                   if isDue (ord c) then handOver (count + 1) True (Just cs) else gather (count + 1) cs
      handOver :: Int -> Bool -> Maybe String -> IO ()
      handOver !count !flushes !more = do
        require True "hPutStr" handle
        encoding <- readIORef (handleEncoding handle)
        _ <- checked handle "commitBuffer" $
          writeStream (handleStream handle) codes count encoding (if flushes then 1 else 0)
        maybe (writeIORef (spare handle) (Just codes)) (gather 0) more
  expands <- readIORef (writesCRLF handle)
  gather 0 $! if expands then withReturns endsLine text else text

-- Puts a carriage return before each line feed, and before the one that `putText` adds if it ends the line.
withReturns :: Bool -> String -> String
withReturns endsLine text = case text of
  [] -> ['\r' | endsLine]
  '\n' : rest -> '\r' : '\n' : withReturns endsLine rest
  c : rest -> c : withReturns endsLine rest

-- This is the most characters that `putText` gathers before it hands them over.
blockLength :: Int
blockLength = 2047

-- * Reading

-- Gives the code of a character, or `noCharacter`.
nextCode :: Reading -> String -> Handle -> IO Int
nextCode reading location handle = do
  encoding <- readIORef (handleEncoding handle)
  code <- checked handle location (readStream (handleStream handle) encoding reading)
  if code == 13 then afterReturn reading handle else return code

-- Gives the code for a carriage return that has just been read: that of a line feed, if the two make one line break.
{-# NOINLINE afterReturn #-}
afterReturn :: Reading -> Handle -> IO Int
afterReturn reading handle = do
  joins <- readIORef (readsCRLF handle)
  let nextByte = readStream (handleStream handle) binaryEncoding
  next <- if joins && reading /= peeking then nextByte peeking else return noCharacter
  if next == 10 then nextByte taking else return 13

hIsEOF :: Handle -> IO Bool
hIsEOF handle = do
  require False "hIsEOF" handle
  code <- checked handle "hIsEOF" (readStream (handleStream handle) binaryEncoding peeking)
  return $! code == noCharacter

-- Starts a read that needs at least one character, and so fails at the end of the file.
firstCode :: Reading -> String -> Handle -> IO Int
firstCode reading location handle = do
  require False location handle
  code <- nextCode reading location handle
  if code == noCharacter then refuse EOF handle location "" else return code

hGetChar :: Handle -> IO Char
hGetChar handle = fmap unsafeChr (firstCode taking "hGetChar" handle)

hGetLine, hGetContents :: Handle -> IO String
hGetLine handle = firstCode taking "hGetLine" handle >>= go
  where
    go code
      | code == noCharacter || code == 10 = return []
      | otherwise = nextCode taking "hGetLine" handle >>= go >>= \rest -> return (unsafeChr code : rest)
hGetContents handle = require False "hGetContents" handle >> writeIORef (openness handle) SemiClosed >> later
  where
    later = unsafeInterleaveIO $ readIORef (openness handle) >>= \state -> case state of
      Closed -> refuse IllegalOperation handle "hGetContents" "delayed read on closed handle"
      _ -> nextCode taking "hGetContents" handle >>= \code ->
        if code == noCharacter then [] <$ hClose handle else chunk 1024 code
    -- The text is read lazily, a chunk at a time. A chunk ends where the next character has not arrived or is invalid,
    -- so that a program can answer its input as it comes, and sees all that precedes an error.
    chunk :: Int -> Int -> IO String
    chunk room code = do
      next <- if room == 0 then return noCharacter else nextCode takingIfReady "hGetContents" handle
      rest <- if next == noCharacter then later else chunk (room - 1) next
      let !c = unsafeChr code
      return (c : rest)

-- * The standard input and output

putChar :: Char -> IO ()
putChar c = putStr [c]

putStr, putStrLn :: String -> IO ()
putStr text = hPutStr stdout text
putStrLn text = hPutStrLn stdout text

print :: Show a => a -> IO ()
print x = putStrLn (show x)

getChar :: IO Char
getChar = hGetChar stdin

getLine, getContents :: IO String
getLine = hGetLine stdin
getContents = hGetContents stdin

interact :: (String -> String) -> IO ()
interact answer = getContents >>= \text -> putStr (answer text)

readIO :: Read a => String -> IO a
readIO text = either (\message -> fail ("Prelude.readIO" ++ dropWhile (/= ':') message)) return (readEither text)

readLn :: Read a => IO a
readLn = getLine >>= readIO
