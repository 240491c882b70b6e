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
foreign import ccall "kontra_stream_seek" seekStream :: Stream -> Int -> Int -> IO Int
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

-- The runtime has the common encodings. System.IO makes a codec for each of the others, so that only a program that
-- asks for one has its code.
data Coding = ByRuntime !Encoding | ByCodec !Codec

-- A codec belongs to one stream. It makes others of its kind, and has functions that stand for
-- `readStream` and `writeStream`.
data Codec = Codec
  { codecName :: String
  , freshCodec :: Stream -> IO Codec
  , readCode :: Reading -> IO Int
  , writeCodes :: Bytes -> Int -> Int -> IO Int
  -- These are the bytes that it has had to take from the stream, but has not yet given as a character.
  , bytesAhead :: IORef [Int]
  }

-- * Handles

data IOMode = ReadMode | WriteMode | AppendMode | ReadWriteMode deriving (Eq, Ord, Show, Read, Enum, Ix)

data BufferMode = NoBuffering | LineBuffering | BlockBuffering (Maybe Int) deriving (Eq, Ord, Show, Read)

-- A handle is semi-closed once `hGetContents` has it, and then nothing else may read it.
data Openness = Open | SemiClosed | Closed

data Handle = Handle
  { handleName :: String
  , handleStream :: !Stream
  , handleMode :: !IOMode
  , handleCoding :: !(IORef Coding)
  -- This says whether a line that is read may end with a carriage return and a line feed.
  , readsCRLF :: !(IORef Bool)
  -- If a line is written with more than a line feed, this expands a text, given whether a line feed is to follow it.
  , expandsLines :: !(IORef (Maybe (Bool -> String -> String)))
  , openness :: !(IORef Openness)
  , buffering :: !(IORef BufferMode)
  -- This is the buffer of `putText`, which is kept between calls.
  , spare :: !(IORef (Maybe Bytes))
  }

instance Eq Handle where a == b = openness a == openness b
instance Show Handle where show handle = "{handle: " ++ handleName handle ++ "}"

newHandle :: String -> IOMode -> BufferMode -> Stream -> IO Handle
newHandle name mode buffered stream =
  Handle name stream mode <$> newIORef (ByRuntime utf8Encoding) <*> newIORef False <*> newIORef Nothing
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

-- Throws what the status of a failed call stands for, given a way to describe an error's number, the handle if there is
-- one, and the names of the file and of the operation. The work is in `failedCall`, which never returns and so is not
-- copied into its callers.
systemError :: (Int -> String) -> Maybe Handle -> String -> String -> Int -> IO a
systemError describe handle name location status =
  synchronise >> failedCall describe handle name location (negate status)

-- The error numbers are those of Linux, and the runtime gives EINTR only for Ctrl-C.
failedCall :: (Int -> String) -> Maybe Handle -> String -> String -> Int -> a
failedCall _ _ _ _ 4 = raiseThrown Interrupt
failedCall describe handle name location code =
  let !kind = errorKind code in throw (IOError handle kind (Just name) location (describe code))

describeError :: Int -> String
describeError code = unsafePerformIO (errorText (Status code) >>= peekString)

-- This knows the errors that files and pipes give. Foreign.C.Error knows the rest.
errorKind :: Int -> IOErrorType
errorKind code = case code of
  { 1 -> PermissionDenied; 2 -> NoSuchThing; 5 -> OtherError "hardware fault"; 6 -> NoSuchThing; 9 -> InvalidArgument
  ; 12 -> ResourceExhausted; 13 -> PermissionDenied; 16 -> ResourceBusy; 17 -> AlreadyExists
  ; 20 -> InappropriateType; 21 -> InappropriateType; 22 -> InvalidArgument; 23 -> ResourceExhausted
  ; 24 -> ResourceExhausted; 26 -> ResourceBusy; 27 -> PermissionDenied; 28 -> ResourceExhausted
  ; 30 -> PermissionDenied; 32 -> ResourceVanished; 35 -> ResourceBusy; 36 -> InvalidArgument
  ; 40 -> InvalidArgument; 84 -> InvalidArgument; 104 -> ResourceVanished; 122 -> PermissionDenied
  ; _ -> OtherError "failed" }

-- As above, the work is in a function that never returns.
refuse :: IOErrorType -> Handle -> String -> String -> IO a
refuse kind handle location detail = synchronise >> refusal kind handle location detail

refusal :: IOErrorType -> Handle -> String -> String -> a
refusal kind handle location detail = throw (IOError (Just handle) kind (Just (handleName handle)) location detail)

-- Calls a function of the runtime that gives a negative status when it fails.
checked :: Handle -> String -> IO Int -> IO Int
checked = checkedWith "invalid byte sequence"

-- The same, given the words for a fault in the encoding (EILSEQ).
checkedWith :: String -> Handle -> String -> IO Int -> IO Int
checkedWith illegalSequence handle location call = do
  status <- call
  if status < 0 then systemError describe (Just handle) (handleName handle) location status else return status
  where describe code = if code == 84 then illegalSequence else describeError code

-- Checks that a handle is open for writing, if the first argument is true, or else for reading.
require :: Bool -> String -> Handle -> IO ()
require writes location handle = do
  state <- readIORef (openness handle)
  let isAllowed = case handleMode handle of { ReadMode -> not writes; ReadWriteMode -> True; _ -> writes }
  case state of
    Open | isAllowed -> return ()
    _ -> refuse IllegalOperation handle location $ case state of
      Closed -> "handle is closed"
      SemiClosed -> "handle is semi-closed"
      Open -> if writes then "handle is not open for writing" else "handle is not open for reading"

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
        coding <- readIORef (handleCoding handle)
        let !flushing = if flushes then 1 else 0
        _ <- checkedWith "invalid character" handle "commitBuffer" $ case coding of
          ByRuntime encoding -> writeStream (handleStream handle) codes count encoding flushing
          ByCodec codec -> writeCodes codec codes count flushing
        maybe (writeIORef (spare handle) (Just codes)) (gather 0) more
  expansion <- readIORef (expandsLines handle)
  gather 0 $! maybe text (\expand -> expand endsLine text) expansion

-- This is the most characters that `putText` gathers before it hands them over.
blockLength :: Int
blockLength = 2047

-- * Reading

readWith :: Coding -> Handle -> Reading -> IO Int
readWith (ByRuntime encoding) handle reading = readStream (handleStream handle) encoding reading
readWith (ByCodec codec) _ reading = readCode codec reading

-- Gives the code of a character, or `noCharacter`.
nextCode :: Reading -> String -> Handle -> IO Int
nextCode reading location handle = do
  coding <- readIORef (handleCoding handle)
  code <- checked handle location (readWith coding handle reading)
  if code == 13 then afterReturn reading handle else return code

-- Gives the code for a carriage return that has just been read: that of a line feed, if the two make one line break.
-- As in GHC, a peek sees the carriage return itself.
{-# NOINLINE afterReturn #-}
afterReturn :: Reading -> Handle -> IO Int
afterReturn reading handle = do
  joins <- readIORef (readsCRLF handle)
  coding <- readIORef (handleCoding handle)
  next <- if joins && reading /= peeking then readWith coding handle peeking else return noCharacter
  if next == 10 then readWith coding handle taking else return 13

hIsEOF :: Handle -> IO Bool
hIsEOF handle = do
  require False "hIsEOF" handle
  isAhead <- hasBytesAhead handle
  if isAhead then return False else do
    code <- checked handle "hIsEOF" (readStream (handleStream handle) binaryEncoding peeking)
    return $! code == noCharacter

hasBytesAhead :: Handle -> IO Bool
hasBytesAhead handle = readIORef (handleCoding handle) >>= \coding -> case coding of
  ByRuntime _ -> return False
  ByCodec codec -> fmap (not . null) (readIORef (bytesAhead codec))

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
        if code == noCharacter then [] <$ hClose handle else chunk 1024 code []
    -- The text is read lazily, a chunk at a time. A chunk ends where the next character has not arrived or is invalid,
    -- so that a program can answer its input as it comes, and sees all that precedes an error.
    chunk :: Int -> Int -> String -> IO String
    chunk room code earlier = do
      next <- if room == 0 then return noCharacter else nextCode takingIfReady "hGetContents" handle
      let !c = unsafeChr code
      if next == noCharacter
        then later >>= \rest -> return $! foldlList' (flip (:)) (c : rest) earlier
        else chunk (room - 1) next (c : earlier)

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
