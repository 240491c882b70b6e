import System.Exit
import System.IO
import System.IO.Error

attempt action = tryIOError action >>= putStrLn . either (\e -> show (ioeSetFileName e "it")) (const "done")

main = do
  (path, handle) <- openTempFile "." "made.txt"
  hPutStrLn handle "first" >> hClose handle
  text <- readFile path
  attempt (writeFile path "second")
  attempt (withFile path ReadMode hGetLine)
  putStr text
  withFile path AppendMode (\_ -> attempt (readFile path))
  attempt (writeFile path "third")
  readFile path >>= putStrLn
  attempt (readFile ".")
  attempt (readFile (path ++ ".missing"))
  attempt (withFile "/dev/null" WriteMode (\_ -> writeFile "/dev/null" "twice"))
  attempt (exitWith (ExitFailure 0))
  print stdout
