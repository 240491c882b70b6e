-- Evaluating an action fails if the loop that builds it does.
-- prints: failed
import Control.Exception

main = (mapM_ print (undefined :: [Int]) `seq` putStrLn "value") `catch` \(ErrorCall _) -> putStrLn "failed"
-- ----
-- prints: failed
import Control.Exception

main = handle (\(ErrorCall _) -> putStrLn "failed") $ do
  let act = mapM_ print (undefined :: [Int]) :: IO ()
  _ <- evaluate act
  putStrLn "value"
-- ----
{-# LANGUAGE BangPatterns #-}
-- prints: failed
import Control.Exception

after :: a -> b -> b
after !first second = second

main = after (mapM_ print (undefined :: [Int])) (putStrLn "value") `catch` \(ErrorCall _) -> putStrLn "failed"
-- ----
{-# LANGUAGE BangPatterns #-}
-- prints: failed
import Control.Exception

main = handle (\(ErrorCall _) -> putStrLn "failed") $ do
  let act = mapM_ print (undefined :: [Int]) :: IO ()
  let !same = act
  putStrLn "value"
-- ----
-- prints: failed
import Control.Exception

data Job = Job !(IO ())

start (Job _) = putStrLn "value"

main = start (Job (mapM_ print (undefined :: [Int]))) `catch` \(ErrorCall _) -> putStrLn "failed"
