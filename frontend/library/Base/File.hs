-- Defines `openFile`, and the functions that read and write whole files.
--
-- Uses Handle, Char for `Bytes`, Exception for errors, IO for references, and Bits, Core, Enum, Foldable, List and
-- Monad.
--
-- The compiler knows nothing here by name.
--
-- A file may have many readers or one writer, so that a write cannot destroy what is being read lazily.

foreign import ccall "fopen" openStream :: Bytes -> Bytes -> IO Int
foreign import ccall "stat" describeFile :: Bytes -> Bytes -> IO Status
foreign import prim "bytes.get64" readWord :: Bytes -> Int -> IO Int

type FilePath = String

-- This is what a path leads to. A regular file is identified by its device and its inode. A path that leads nowhere
-- counts as `Special`.
data Entry = Regular !Int !Int | Directory | Special deriving Eq

-- On x86-64 Linux, `struct stat` has 144 bytes. Its words 0 and 1 are the device and the inode. Bits 12 to 15 of word 3
-- are the kind of file, which is 8 for a regular file and 4 for a directory.
entryAt :: Bytes -> IO Entry
entryAt name = do
  description <- newBytes 144
  _ <- describeFile name description
  kind <- fmap (\mode -> shiftR mode 12 .&. 15) (readWord description 3)
  if kind == 8 then liftA2 Regular (readWord description 0) (readWord description 1)
    else return (if kind == 4 then Directory else Special)

-- These are the files that have been opened. `openFile` drops those that have been closed since.
openFiles :: IORef [(Entry, Handle)]
openFiles = unsafePerformIO (newIORef [])

openFile :: FilePath -> IOMode -> IO Handle
openFile path mode = do
  name <- pack path
  entry <- entryAt name
  others <- readIORef openFiles >>= fmap concat . mapM stillOpen
  let refused kind detail = ioError (IOError kind (Just path) "openFile" detail)
      clashes (other, handle) = other == entry && (mode /= ReadMode || handleMode handle /= ReadMode)
      attempt letters = pack letters >>= openStream name
  when (entry == Directory) (refused InappropriateType "is a directory")
  when (entry /= Special && any clashes others) (refused ResourceBusy "file is locked")
  first <- attempt (["r", "w", "a", "r+"] !! fromEnum mode)
  -- The mode "r+" does not create a missing file. "w+x" does, and never truncates one that exists.
  stream <- if first == 0 && mode == ReadWriteMode then attempt "w+x" else return first
  when (stream == 0) (systemError path "openFile")
  handle <- newHandle path mode (BlockBuffering Nothing) stream
  -- The entry is looked up again, because opening the file may have created it.
  entryAt name >>= \opened -> handle <$ writeIORef openFiles ((opened, handle) : others)
  where
    stillOpen file = fmap (\state -> case state of { Closed -> []; _ -> [file] }) (readIORef (openness (snd file)))

withFile :: FilePath -> IOMode -> (Handle -> IO a) -> IO a
withFile path mode use = bracket (openFile path mode) hClose use

readFile :: FilePath -> IO String
readFile path = openFile path ReadMode >>= hGetContents

writeFile, appendFile :: FilePath -> String -> IO ()
writeFile path text = withFile path WriteMode (\handle -> hPutStr handle text)
appendFile path text = withFile path AppendMode (\handle -> hPutStr handle text)
