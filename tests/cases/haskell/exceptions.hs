{-# LANGUAGE ScopedTypeVariables #-}
-- exits: 3
import Control.Exception
import Control.Monad
import System.Exit

classify :: IO Int -> IO String
classify act = (fmap show (act >>= evaluate)
  `catch` (\(e :: ArithException) -> return ("arithmetic: " ++ show e))
  `catch` (\(ErrorCall m) -> return ("error: " ++ m))
  `catch` (\(e :: IOException) -> return ("io: " ++ show e)))
  `catch` (\(_ :: SomeException) -> return "something else")

main :: IO ()
main = do
  forM_
    [ return 42
    , return (1 `div` 0)
    , return (fromInteger (10 ^ 30 `mod` 0))
    , return (minBound `div` (-1))
    , return (error "custom")
    , throwIO Underflow
    , ioError (userError "disk on fire")
    , fail "gave up"
    , return (case [1] of [] -> 0)
    , return (length [1 `div` 0, error "unused"])
    , throwIO (ErrorCall "first") `catch` (\(ErrorCall m) -> error (m ++ " then second"))
    ] (classify >=> putStrLn)
  -- A thunk that failed once fails again.
  let shared = sum [1, 2, 3 `rem` 0] :: Int
  replicateM_ 2 (try (evaluate shared) >>= \r -> print (r :: Either ArithException Int))
  escaped <- try (return shared)
  putStrLn (either (\(_ :: SomeException) -> "caught") (const "still a thunk") escaped)
  r <- try (exitWith (ExitFailure 9))
  print (r :: Either SomeException ())
  (putStr "leaving " >> exitWith (ExitFailure 3)) `finally` putStr "after cleanup"
  putStrLn "not reached"
