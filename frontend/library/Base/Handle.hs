-- Defines `Handle`, the standard handles, and the reading and writing of text. A handle is buffered UTF-8 text over one
-- of C's streams, whose address is kept as an `Int`.
--
-- Uses Char for `Bytes` and UTF-8, Exception for errors, IO for references, Read and Show for `readIO` and `print`, and
-- Bits, Core, Enum, Int, List, Monad and Number.
--
-- The compiler knows nothing here by name.

foreign import ccall "fdopen" openDescriptor :: Status -> Bytes -> IO Int
foreign import ccall "fclose" closeStream :: Int -> IO Status
foreign import ccall "fflush" flushStream :: Int -> IO Status
foreign import ccall "ferror" streamError :: Int -> IO Status
foreign import ccall "fwrite_unlocked" putItems :: Bytes -> Int -> Int -> Int -> IO Int
foreign import ccall "getc_unlocked" getByte :: Int -> IO Status
foreign import ccall "ungetc" ungetByte :: Status -> Int -> IO Status
foreign import ccall "isatty" isTerminal :: Status -> IO Status
foreign import ccall "__errno_location" errorNumberAddress :: IO Int
foreign import ccall "strerror" errorText :: Status -> IO Int
foreign import ccall "strlen" stringLength :: Int -> IO Int
foreign import ccall "memcpy" copyIn :: Bytes -> Int -> Int -> IO ()

-- * Handles

data IOMode = ReadMode | WriteMode | AppendMode | ReadWriteMode deriving (Eq, Ord, Show, Read, Enum, Ix)

data BufferMode = NoBuffering | LineBuffering | BlockBuffering (Maybe Int) deriving (Eq, Ord, Show, Read)

-- A handle is semi-closed once `hGetContents` has it, and then nothing else may read it.
data Openness = Open | SemiClosed | Closed

data Handle = Handle
  { handleName :: String
  , handleStream :: !Int
  , handleMode :: !IOMode
  , isBinary :: !(IORef Bool)
  , openness :: !(IORef Openness)
  , buffering :: !(IORef BufferMode)
  -- This is the buffer of `putText`, which is kept between calls.
  , spare :: !(IORef (Maybe Bytes))
  }

instance Eq Handle where a == b = openness a == openness b
instance Show Handle where show handle = "{handle: " ++ handleName handle ++ "}"

newHandle :: String -> IOMode -> BufferMode -> Int -> IO Handle
newHandle name mode buffered stream =
  Handle name stream mode <$> newIORef False <*> newIORef Open <*> newIORef buffered <*> newIORef Nothing

standardHandle :: Int -> String -> Handle
standardHandle descriptor name = unsafePerformIO $ do
  letter <- newBytes 1
  writeByte letter 0 (ord (if descriptor == 0 then 'r' else 'w'))
  Status terminal <- isTerminal (Status descriptor)
  stream <- openDescriptor (Status descriptor) letter
  let usual = if terminal == 1 then LineBuffering else BlockBuffering Nothing
      mode = if descriptor == 0 then ReadMode else WriteMode
  newHandle name mode (if descriptor == 2 then NoBuffering else usual) stream

stdin, stdout, stderr :: Handle
stdin = standardHandle 0 "<stdin>"
stdout = standardHandle 1 "<stdout>"
stderr = standardHandle 2 "<stderr>"

-- * Errors

-- Copies so many bytes from an address in C's memory.
peekBytes :: Int -> Int -> IO Bytes
peekBytes address count = newBytes count >>= \bytes -> copyIn bytes address count >> return bytes

peekString :: Int -> IO String
peekString address = stringLength address >>= \count -> fmap unpackUtf8 (peekBytes address count)

-- Throws the error that C's `errno` describes, given the name of the file and of the operation that failed. The work is
-- in `failedCall`, which never returns and so is not copied into its callers.
systemError :: String -> String -> IO a
systemError name location = synchronise >> failedCall name location

failedCall :: String -> String -> a
failedCall name location = throw (describedError name location number)
  where !number = unsafePerformIO (errorNumberAddress >>= \address -> peekBytes address 1 >>= (`readByte` 0))

-- Makes the exception for an error number. The numbers are those of Linux.
describedError :: String -> String -> Int -> IOException
describedError name location code = IOError (kind code) (Just name) location detail
  where
    detail = unsafePerformIO (errorText (Status code) >>= peekString)
    kind :: Int -> IOErrorType
    kind number = case number of
      { 1 -> PermissionDenied; 2 -> NoSuchThing; 13 -> PermissionDenied; 16 -> ResourceBusy; 17 -> AlreadyExists
      ; 20 -> InappropriateType; 21 -> InappropriateType; 22 -> InvalidArgument; 24 -> ResourceExhausted
      ; 28 -> ResourceExhausted; 30 -> PermissionDenied; 32 -> ResourceVanished; _ -> OtherError }

refuse :: IOErrorType -> Handle -> String -> String -> IO a
refuse kind handle location detail = ioError (IOError kind (Just (handleName handle)) location detail)

-- Runs a C function that gives a negative status when it fails.
checked :: Handle -> String -> IO Status -> IO ()
checked handle location call = call >>= \(Status status) -> when (status < 0) (systemError (handleName handle) location)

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
  _ -> writeIORef (openness handle) Closed >> checked handle "hClose" (closeStream (handleStream handle))
hFlush handle = require True "hFlush" handle >> checked handle "hFlush" (flushStream (handleStream handle))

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
  raw <- readIORef (isBinary handle)
  mode <- readIORef (buffering handle)
  !bytes <- readIORef (spare handle) >>= maybe (newBytes (4 * blockLength + 1)) return
  writeIORef (spare handle) Nothing
  let isDue code = case mode of { NoBuffering -> True; LineBuffering -> code == 10; _ -> False }
      write at c = if raw then at + 1 <$ writeByte bytes at (ord c) else writeUtf8 bytes at c
      gather :: Int -> Int -> String -> IO ()
      gather !at !count rest = case rest of
        [] | endsLine -> writeByte bytes at 10 >> handOver (at + 1) (isDue 10) Nothing
           | otherwise -> handOver at False Nothing
        c : cs | count == blockLength -> handOver at False (Just rest)
               | otherwise -> write at c >>= \ !next ->
                   if isDue (ord c) then handOver next True (Just cs) else gather next (count + 1) cs
      handOver :: Int -> Bool -> Maybe String -> IO ()
      handOver !size !flushes !more = do
        require True "hPutStr" handle
        written <- putItems bytes 1 size (handleStream handle)
        when (written < size) (systemError (handleName handle) "hPutStr")
        when flushes (checked handle "hFlush" (flushStream (handleStream handle)))
        maybe (writeIORef (spare handle) (Just bytes)) (gather 0 0) more
  gather 0 0 text

-- This is the most characters that `putText` gathers before it hands them over. Each takes up to four bytes.
blockLength :: Int
blockLength = 2047

-- * Reading

-- Reads a character and gives its code, or -1 at the end of the file. ASCII takes the short path. The end, an error and
-- the first byte of a longer character all go to `unusual`.
nextCode :: Handle -> IO Int
nextCode handle = next >>= \lead -> if lessUnsigned lead 128 then return lead else unusual lead
  where
    next = fmap (\(Status byte) -> byte) (getByte (handleStream handle))
    unusual lead
      | lead < 0 =
          lead <$ checked handle "hGetChar" (fmap (\(Status n) -> Status (-abs n)) (streamError (handleStream handle)))
      | otherwise = readIORef (isBinary handle) >>= \raw ->
          if raw then return lead else if lead < 0xC2 then invalid
              else gather (leadingBits lead) (continuationCount lead)
    gather code 0 = if code > 0x10FFFF then invalid else return code
    gather code left =
      next >>= \byte -> if shiftR byte 6 == 2 then gather (shiftL code 6 .|. byte .&. 63) (left - 1) else invalid
    invalid = refuse InvalidArgument handle "hGetContents" "invalid byte sequence"

hIsEOF :: Handle -> IO Bool
hIsEOF handle = do
  require False "hIsEOF" handle
  Status byte <- getByte (handleStream handle)
  when (byte >= 0) (checked handle "hIsEOF" (ungetByte (Status byte) (handleStream handle)))
  return (byte < 0)

-- Starts a read that needs at least one character, and so fails at the end of the file.
firstCode :: String -> Handle -> IO Int
firstCode location handle = do
  require False location handle
  code <- nextCode handle
  if code < 0 then refuse EOF handle location "" else return code

hGetChar :: Handle -> IO Char
hGetChar handle = fmap unsafeChr (firstCode "hGetChar" handle)

hGetLine, hGetContents :: Handle -> IO String
hGetLine handle = firstCode "hGetLine" handle >>= go
  where go code =
          if code < 0 || code == 10 then return [] else nextCode handle >>= go
              >>= \rest -> return (unsafeChr code : rest)
hGetContents handle = require False "hGetContents" handle >> writeIORef (openness handle) SemiClosed >> later
  where
    later = unsafeInterleaveIO $ readIORef (openness handle) >>= \state -> case state of
      Closed -> refuse IllegalOperation handle "hGetContents" "delayed read on closed handle"
      _ -> chunk 1024
    -- The text is read lazily, a chunk at a time. A chunk ends with its line, so that a program can answer each line as
    -- it comes.
    chunk :: Int -> IO String
    chunk room = nextCode handle >>= \code ->
      if code < 0 then hClose handle >> return []
      else (if code == 10 || room == 0 then later else chunk (room - 1))
          >>= \rest -> let !c = unsafeChr code in return (c : rest)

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
