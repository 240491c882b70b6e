-- Defines access to the program's arguments and to the variables of its environment.
-- Uses Base, from which it also exports `getProgName`, and the C library.

module System.Environment (getArgs, withArgs, getProgName, getEnv, lookupEnv, setEnv, unsetEnv) where

import Base

foreign import prim "argument.count" argumentCount :: IO Int
foreign import ccall "getenv" findVariable :: Bytes -> IO Int
foreign import ccall "setenv" setVariable :: Bytes -> Bytes -> Bool -> IO ()
foreign import ccall "unsetenv" removeVariable :: Bytes -> IO ()

-- The arguments are kept in a reference, so that `withArgs` can replace them. Argument 0 is the program's name.
arguments :: IORef [String]
arguments =
  unsafePerformIO (argumentCount >>= \count -> mapM (fmap unpackUtf8 . argument) [1 .. count - 1] >>= newIORef)

getArgs :: IO [String]
getArgs = readIORef arguments

withArgs :: [String] -> IO a -> IO a
withArgs given action = bracket (getArgs <* writeIORef arguments given) (writeIORef arguments) (const action)

lookupEnv :: String -> IO (Maybe String)
lookupEnv name =
  pack name >>= findVariable >>= \address -> if address == 0 then return Nothing else fmap Just (peekString address)

getEnv :: String -> IO String
getEnv name =
  lookupEnv name >>= maybe (ioError (IOError NoSuchThing (Just name) "getEnv" "no environment variable")) return

setEnv :: String -> String -> IO ()
setEnv name "" = unsetEnv name
setEnv name value = pack name >>= \key -> pack value >>= \text -> setVariable key text True

unsetEnv :: String -> IO ()
unsetEnv name = pack name >>= removeVariable
