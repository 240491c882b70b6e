-- An action that is run again must not keep the steps of its first run.
-- heap: 48M
-- slow: it allocates far more than the heap holds
-- prints: 28000000
-- prints: 8000000
import Control.Exception
import Control.Monad
import Control.Monad.ST
import Data.IORef
import Data.STRef
import System.IO.Unsafe

size :: Int
size = 2000000

{-# NOINLINE total #-}
total :: IORef Int
total = unsafePerformIO (newIORef 0)

step :: Int -> IO ()
step _ = modifyIORef' total (+ 1)

sweep :: Int -> IO ()
sweep n = forM_ [1 .. n] step

constant :: IO ()
constant = mapM_ step [1 .. size]

{-# NOINLINE times #-}
times :: Monad m => Int -> m () -> m ()
times 0 _ = return ()
times n action = action >> times (n - 1) action

generic :: Monad m => (Int -> m ()) -> m ()
generic f = times 2 $ forM_ [1 .. size] f

main = do
  replicateM_ 2 (sweep size)
  let act = when (size > 0) $ forM_ [1 .. size] step
  act >> act
  constant >> constant
  let walk [] = return ()
      walk (x : xs) = step x >> walk xs
  sequence_ (replicate 2 (walk [1 .. size]))
  generic step
  let stop n = when (n == 14 * size) (throwIO Overflow)
  forever (mapM_ (\i -> step i >> readIORef total >>= stop) [1 .. size]) `catch` \Overflow -> return ()
  readIORef total >>= print
  print (runST (do
    cell <- newSTRef (0 :: Int)
    replicateM_ 2 (forM_ [1 .. size] (\_ -> modifySTRef' cell (+ 1)))
    generic (\_ -> modifySTRef' cell (+ 1))
    readSTRef cell))
-- ----
-- The action comes from a parameter, or is one of a transformer.
-- heap: 48M
-- slow: it allocates far more than the heap holds
-- prints: 4000000
-- prints: 4000000
import Control.Monad
import Control.Monad.State.Strict
import Data.IORef

{-# NOINLINE twice #-}
twice :: (Int -> IO ()) -> Int -> IO ()
twice f n = replicateM_ 2 (f n)

sweep :: Int -> StateT Int IO ()
sweep n = forM_ [1 .. n] (\_ -> modify' (+ 1))

main = do
  total <- newIORef (0 :: Int)
  twice (\n -> forM_ [1 .. n] (\_ -> modifyIORef' total (+ 1))) 2000000
  readIORef total >>= print
  execStateT (replicateM_ 2 (sweep 2000000)) 0 >>= print
-- ----
-- Strict code that never meets an action does not keep one from being rebuilt.
-- heap: 48M
-- slow: it allocates far more than the heap holds
-- prints: 1
-- prints: 4000000
import Control.Monad
import Data.IORef
import Data.List
import qualified Data.Set as Set

main = do
  total <- newIORef (foldl' (+) 0 [] :: Int)
  mapM_ print (Set.singleton 1)
  sequence_ (replicate 2 $ forM_ [1 .. 2000000] (\_ -> modifyIORef' total (+ 1)))
  readIORef total >>= print
