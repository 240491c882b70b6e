-- Defines the input and output of a packed string on the standard handles and on whole files. This file is part of the
-- four modules that have them.
-- Uses their `hPutStr`, `hGetContents` and `_open`.

putStr, putStrLn :: Packed -> IO ()
putStr whole = hPutStr stdout whole
putStrLn line = hPutStrLn stdout line

hPutStrLn :: Handle -> Packed -> IO ()
hPutStrLn handle line = hPutStr handle line >> hPutStr handle _lineBreak

_lineBreak :: Packed
_lineBreak = singletonCode (ord '\n')

getContents :: IO Packed
getContents = hGetContents stdin

interact :: (Packed -> Packed) -> IO ()
interact answer = getContents >>= \input -> putStr (answer input)

readFile :: FilePath -> IO Packed
readFile path = _open path ReadMode >>= hGetContents

writeFile, appendFile :: FilePath -> Packed -> IO ()
writeFile path whole = bracket (_open path WriteMode) hClose (\handle -> hPutStr handle whole)
appendFile path whole = bracket (_open path AppendMode) hClose (\handle -> hPutStr handle whole)
