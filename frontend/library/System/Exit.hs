-- Defines the functions that end a program. Each throws an `ExitCode`, which `runMain` turns into the status.
-- Uses Base, from which it also exports `ExitCode`.

module System.Exit (module System.Exit, ExitCode (..)) where

import Base

exitWith :: ExitCode -> IO a
exitWith (ExitFailure 0) = ioError (IOError Nothing InvalidArgument Nothing "exitWith" "ExitFailure 0")
exitWith code = throwIO code

exitFailure, exitSuccess :: IO a
exitFailure = exitWith (ExitFailure 1)
exitSuccess = exitWith ExitSuccess

die :: String -> IO a
die message = hPutStrLn stderr message >> exitFailure
