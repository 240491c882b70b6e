-- How much of a text is written when the rest of it throws, or writes something itself.
import Control.Exception
import System.IO
import System.IO.Unsafe

attempt :: IO () -> IO ()
attempt action = catch action (\(ErrorCall message) -> putStrLn ("<" ++ message ++ ">"))

main = do
  attempt (print (1, error "lost" :: Int))
  attempt (putStr (take 2047 (cycle "é1\n") ++ error "nearly a block"))
  attempt (putStr (replicate 2050 'x' ++ error "a block"))
  putStrLn ("outer " ++ unsafePerformIO ("text" <$ putStrLn "inner"))
  hSetBuffering stdout LineBuffering
  attempt (putStr ("one\ntwo" ++ error "a line"))
  hSetBuffering stdout NoBuffering
  attempt (putStrLn ("all" ++ error "of it"))
