-- A loop in each transformer runs in constant space.
-- heap: 24M
-- slow: it allocates far more than the heap holds
-- prints: 3000000
-- prints: Right 3000000
-- prints: Just 3000000
-- prints: 3000000
-- prints: 3000000
-- prints: 3000000
{-# LANGUAGE FlexibleContexts #-}
import Control.Monad.Cont
import Control.Monad.Except
import Control.Monad.Reader
import Control.Monad.State.Strict
import Control.Monad.Trans.Maybe
import qualified Control.Monad.Trans.Writer.CPS as CPS
import qualified Control.Monad.Writer as Lazy
import Data.Monoid

size :: Int
size = 3000000

count :: MonadState Int m => m Int
count = replicateM_ size (modify' (+ 1)) >> get

main :: IO ()
main = do
  evalStateT (runReaderT count ()) 0 >>= print
  evalStateT (runExceptT count) 0 >>= \result -> print (result :: Either () Int)
  print (evalState (runMaybeT count) 0)
  print (evalState (runContT count return) 0)
  print (getSum (CPS.execWriter (forM_ [1 .. size] (\_ -> CPS.tell (Sum (1 :: Int))))))
  print (length (Lazy.execWriter (forM_ [1 .. size] (\n -> Lazy.tell [n]))))
