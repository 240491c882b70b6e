-- Defines access to the program's arguments and to the variables of its environment.
-- Uses Base, from which it also exports `getProgName`, and the C library.

module System.Environment (getArgs, withArgs, getProgName, getEnv, lookupEnv, setEnv, unsetEnv) where

import Base

foreign import prim "argument.count" argumentCount :: IO Int
foreign import ccall "getenv" findVariable :: Bytes -> IO Int
foreign import ccall "setenv" setVariable :: Bytes -> Bytes -> Status -> IO Status
foreign import ccall "unsetenv" removeVariable :: Bytes -> IO Status

-- The arguments are kept in a reference, so that `withArgs` can replace them. Argument 0 is the program's name.
arguments :: IORef [String]
arguments =
  unsafePerformIO (argumentCount >>= \count -> mapM (fmap unpackSystem . argument) [1 .. count - 1] >>= newIORef)

getArgs :: IO [String]
getArgs = readIORef arguments

withArgs :: [String] -> IO a -> IO a
withArgs given action = bracket (getArgs <* writeIORef arguments given) (writeIORef arguments) (const action)

lookupEnv :: String -> IO (Maybe String)
lookupEnv name = do
  address <- packSystem name >>= findVariable
  if address == 0 then return Nothing else fmap Just (peekString address)

getEnv :: String -> IO String
getEnv name =
  lookupEnv name >>= maybe (ioError (IOError NoSuchThing (Just name) "getEnv" "no environment variable")) return

setEnv :: String -> String -> IO ()
setEnv name value
  | null (takeWhile (/= '\0') value) = unsetEnv name
  | otherwise = do
      key <- packSystem name
      text <- packSystem value
      setVariable key text (Status 1) >>= checkChange "setEnv" name

unsetEnv :: String -> IO ()
unsetEnv name = packSystem name >>= removeVariable >>= checkChange "unsetEnv" name

-- C refuses a change only for a bad name, or for lack of memory.
checkChange :: String -> String -> Status -> IO ()
checkChange location name (Status status)
  | status == 0 = return ()
  | null key || '=' `elem` key = ioError (IOError InvalidArgument Nothing location "Invalid argument")
  | otherwise = ioError (IOError ResourceExhausted Nothing location "Cannot allocate memory")
  where key = takeWhile (/= '\0') name
