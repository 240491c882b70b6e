-- Defines access to the program's arguments and to the variables of its environment.
-- Uses Base and the C library.

module System.Environment
  ( getArgs, withArgs, getProgName, withProgName, getExecutablePath, getEnv, lookupEnv, getEnvironment, setEnv, unsetEnv
  ) where

import Base

foreign import prim "argument.count" argumentCount :: IO Int
foreign import ccall "getenv" findVariable :: Bytes -> IO Int
foreign import ccall "setenv" setVariable :: Bytes -> Bytes -> Status -> IO Status
foreign import ccall "unsetenv" removeVariable :: Bytes -> IO Status
foreign import ccall "readlink" readLink :: Bytes -> Bytes -> Int -> IO Int

-- * The program

-- The arguments are kept in a reference, so that `withArgs` can replace them. Argument 0 is the program's name.
arguments :: IORef [String]
arguments =
  unsafePerformIO (argumentCount >>= \count -> mapM (fmap unpackSystem . argument) [1 .. count - 1] >>= newIORef)

getArgs :: IO [String]
getArgs = readIORef arguments

withArgs :: [String] -> IO a -> IO a
withArgs = replacing arguments

programName :: IORef String
programName = unsafePerformIO (Base.getProgName >>= newIORef)

getProgName :: IO String
getProgName = readIORef programName

withProgName :: String -> IO a -> IO a
withProgName path = replacing programName (reverse (takeWhile (/= '/') (reverse path)))

-- Gives a reference another value while an action runs.
replacing :: IORef a -> a -> IO b -> IO b
replacing ref given action = bracket (readIORef ref <* writeIORef ref given) (writeIORef ref) (const action)

getExecutablePath :: IO FilePath
getExecutablePath = do
  link <- packSystem "/proc/self/exe"
  buffer <- newBytes longestPath
  count <- readLink link buffer longestPath
  when (count < 0) (ioError (IOError Nothing NoSuchThing (Just "/proc/self/exe") "getExecutablePath" ""))
  -- The path is decoded lazily, outside `IO`, so it is read from a copy that is made after it is written.
  fmap (takeWhile (/= '\0') . unpackSystem) (copyBytes buffer)
  where longestPath = 4096

-- * The environment

lookupEnv :: String -> IO (Maybe String)
lookupEnv name = do
  address <- packSystem name >>= findVariable
  if address == 0 then return Nothing else fmap Just (peekString address)

getEnv :: String -> IO String
getEnv name = lookupEnv name >>= maybe (ioError missing) return
  where missing = IOError Nothing NoSuchThing (Just name) "getEnv" "no environment variable"

-- C's list of the variables is not behind a function, so their names are taken from those that the kernel says the
-- program started with, and those that it has set.
getEnvironment :: IO [(String, String)]
getEnvironment = do
  file <- openFile "/proc/self/environ" ReadMode
  writeIORef (handleCoding file) (ByRuntime binaryEncoding)
  initial <- hGetContents file >>= mapM (decoded . takeWhile (/= '=')) . entries
  added <- fmap reverse (readIORef namesSet)
  let names = initial ++ filter (`notElem` initial) added
  values <- mapM lookupEnv names
  return [(name, value) | (name, Just value) <- zip names values]
  where
    entries text = if null text then [] else let (entry, rest) = break (== '\0') text in entry : entries (drop 1 rest)
    decoded text = do
      bytes <- newBytes (length text)
      sequence_ (zipWith (writeByte bytes) [0 ..] (map ord text))
      fmap unpackSystem (copyBytes bytes)

-- These are the names that `setEnv` has been given, each once, with the latest first.
{-# NOINLINE namesSet #-}
namesSet :: IORef [String]
namesSet = unsafePerformIO (newIORef [])

setEnv :: String -> String -> IO ()
setEnv name value
  | null (takeWhile (/= '\0') value) = unsetEnv name
  | otherwise = do
      key <- packSystem name
      text <- packSystem value
      setVariable key text (Status 1) >>= checkChange "setEnv" name
      earlier <- readIORef namesSet
      unless (name `elem` earlier) (writeIORef namesSet (name : earlier))

unsetEnv :: String -> IO ()
unsetEnv name = packSystem name >>= removeVariable >>= checkChange "unsetEnv" name

-- C refuses a change only for a bad name, or for lack of memory.
checkChange :: String -> String -> Status -> IO ()
checkChange location name (Status status)
  | status == 0 = return ()
  | null key || '=' `elem` key = ioError (IOError Nothing InvalidArgument Nothing location "Invalid argument")
  | otherwise = ioError (IOError Nothing ResourceExhausted Nothing location "Cannot allocate memory")
  where key = takeWhile (/= '\0') name
