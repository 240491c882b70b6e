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
-- ----
-- The library forces it, in a method.
-- prints: failed
import Control.Exception
import Data.List

main = handle (\(ErrorCall _) -> putStrLn "failed") $
  foldl' (\_ next -> next) (return ()) [mapM_ print (undefined :: [Int]), putStrLn "value"]
-- ----
-- The library forces it, through a function of rank 2.
-- prints: failed
import Control.Exception
import qualified Data.Map.Strict as Map

main = handle (\(ErrorCall _) -> putStrLn "failed") $
  print (Map.size (Map.insert 'k' (mapM_ print (undefined :: [Int])) Map.empty))
-- ----
-- It is under a newtype, in a polymorphic strict field that an instance fills.
-- prints: failed
import Control.Exception

newtype Job f = Job (f ())
data Box a = Box !a

class Boxes a where boxes :: a -> Bool
instance Boxes [a] where boxes (x : _) = case Box x of Box _ -> True

main = print (boxes [Job (mapM_ print (undefined :: [Int]))]) `catch` \(ErrorCall _) -> putStrLn "failed"
-- ----
-- Its type is hidden, and the bang binds no variable.
-- prints: failed
{-# LANGUAGE BangPatterns, ExistentialQuantification #-}
import Control.Exception

data Some = forall a. Some a

start (Some !_) = putStrLn "value"

main = start (Some (mapM_ print (undefined :: [Int]))) `catch` \(ErrorCall _) -> putStrLn "failed"
-- ----
-- What is forced is the function inside a transformer.
-- prints: failed
import Control.Exception
import Control.Monad.State
import Data.IORef

main = handle (\(ErrorCall _) -> putStrLn "failed") $ do
  cell <- newIORef undefined
  modifyIORef' cell (const (runStateT (mapM_ put (undefined :: [Int]) :: StateT Int IO ())))
  putStrLn "value"
