-- Defines `openFile`, and the functions that read and write whole files.
--
-- Uses Handle, Char for `Bytes`, Exception for errors, and Core, Enum, Foldable, IO, List and Monad.
--
-- The compiler knows nothing here by name.

foreign import ccall "kontra_stream_open" openStream :: Stream -> Bytes -> Int -> IO Int
foreign import ccall "kontra_request_collection" requestCollection :: IO ()
foreign import ccall "kontra_awaits_collection" awaitsCollection :: Bytes -> IO Int

type FilePath = String

-- Encodes a name for the operating system. One that C would cut short, or that has no encoding, is refused.
systemName :: String -> String -> IO Bytes
systemName location name
  | all isPackable name = packSystem name
  | otherwise = ioError (IOError Nothing InvalidArgument (Just name) location "invalid character")

-- Gives a new stream to a function that opens it. If there are no descriptors left (ENFILE or EMFILE), it tries once
-- more after a collection, which closes the files that the program has let go of.
newStream :: String -> String -> (Stream -> IO Int) -> IO Stream
newStream name location open = do
  stream <- fmap Stream (newBytes 8)
  first <- open stream
  status <- if first == -23 || first == -24 then collectGarbage >> open stream else return first
  if status < 0 then systemError describe Nothing name location status else return stream
  where
    describe code = case code of
      21 -> "is a directory"
      35 -> "file is locked"
      _ -> describeError code

collectGarbage :: IO ()
collectGarbage = requestCollection >> fillNursery
  where
    -- A call to C cannot collect, so this allocates until a heap check does.
    fillNursery = newBytes 65536 >>= awaitsCollection >>= \awaits -> when (awaits == 1) fillNursery

openFile :: FilePath -> IOMode -> IO Handle
openFile path mode = do
  name <- systemName "openFile" path
  stream <- newStream path "openFile" (\new -> openStream new name (fromEnum mode))
  newHandle path mode (BlockBuffering Nothing) stream

withFile :: FilePath -> IOMode -> (Handle -> IO a) -> IO a
withFile path mode use = bracket (openFile path mode) hClose use

readFile :: FilePath -> IO String
readFile path = openFile path ReadMode >>= hGetContents

writeFile, appendFile :: FilePath -> String -> IO ()
writeFile path text = withFile path WriteMode (\handle -> hPutStr handle text)
appendFile path text = withFile path AppendMode (\handle -> hPutStr handle text)
