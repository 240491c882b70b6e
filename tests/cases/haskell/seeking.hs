import System.IO
import System.IO.Error

attempt :: Show a => IO a -> IO ()
attempt action = tryIOError action >>= putStrLn . either (\e -> show (ioeSetFileName e "it")) show

main = do
  (_, handle) <- openTempFile "." "made.λ→"
  hPutStr handle "first\n"
  second <- hGetPosn handle
  hPutStr handle "second\nthird\n"
  hSetPosn second
  attempt (hGetLine handle)
  attempt ((,,) <$> hTell handle <*> hFileSize handle <*> hIsSeekable handle)
  hSetFileSize handle 8
  hSetPosn second
  attempt (hGetLine handle)
  hSetPosn second >> hPutStr handle "é→😀" >> hSetPosn second
  attempt (mapM (const (hLookAhead handle <* hGetChar handle)) [1 .. 3])
  hClose handle
  attempt (hSeek handle AbsoluteSeek 0)
  attempt (hTell handle)
  attempt (hFileSize handle)
  attempt (hIsSeekable handle)
  attempt (hIsTerminalDevice handle)
  attempt (hGetEcho handle)
  attempt (hSetFileSize handle 0)
  attempt (hPutStr handle "late")
