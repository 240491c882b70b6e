-- The classes of mtl pass through each transformer, and the order of a stack decides what an error or an escape undoes.
{-# LANGUAGE FlexibleContexts #-}
import Control.Applicative
import Control.Applicative.Backwards
import Control.Applicative.Lift
import Control.Monad.Cont
import Control.Monad.Error (ErrorT (..))
import Control.Monad.Except
import Control.Monad.Identity
import Control.Monad.List
import Control.Monad.RWS
import Control.Monad.Reader
import Control.Monad.State
import Control.Monad.Trans.Accum
import Control.Monad.Trans.Cont (evalCont, reset, shift)
import Control.Monad.Trans.Maybe
import qualified Control.Monad.Trans.RWS.CPS as RWS
import Control.Monad.Trans.Select
import qualified Control.Monad.Trans.Writer.CPS as CPS
import Control.Monad.Writer
import qualified Control.Monad.Writer.Strict as Strict
import Data.Functor.Constant
import Data.Functor.Reverse

work :: (MonadReader Int m, MonadWriter String m, MonadState Int m, MonadError String m) => m (Int, String)
work = do
  (modify (+ 1) >> tell "a" >> throwError "e") `catchError` tell
  censor reverse (listen (local (* 2) (asks (+ 1) >>= \r -> tell "bc" >> gets (+ r))))

escape :: (MonadCont m, MonadState Int m) => m Int
escape = callCC (\exit -> put 1 >> exit () >> put 2) >> get

main :: IO ()
main = do
  print (runRWS (runExceptT work) 10 0)
  print (runExcept (runRWST work 10 0))
  print (runState (runWriterT (runErrorT (runReaderT work 10))) 0)
  print (runReader (runExceptT (Strict.runWriterT (runStateT (runIdentityT (runMaybeT work)) 0))) 10)
  print (evalCont (runStateT escape 0), runState (runContT escape return) 0)
  print (runReader (runContT (liftA2 (,) (local (+ 1) ask) ask) return) (1 :: Int))
  print (evalCont (reset (fmap (+ 1) (shift (\k -> return (k (k 10)))))) :: Int)

  -- The lazy monads give output before they end.
  print (take 3 (execWriter (mapM_ (\n -> tell [n]) [1 :: Int ..])))
  print (take 3 (evalState (mapM (\n -> state (\s -> (s, s + n))) [1 ..]) (0 :: Int)))
  print (take 3 (snd (evalRWS (forever (get >>= \s -> tell [s] >> put (s * 2))) () (1 :: Int))))
  print (fmap (take 3) (runExcept (mfix (\xs -> return (1 : xs))) :: Either () [Int]))

  print (CPS.runWriter (CPS.tell "a" >> CPS.censor reverse (CPS.listen (CPS.tell "bc"))))
  print (RWS.runRWS (RWS.tell "a" >> RWS.listens length (RWS.ask >>= RWS.put >> RWS.tell "bc")) 'r' 's')
  print (runAccum (add "b" >> look <* add "c") "a")
  let bit = select (\good -> good True)
  print (runSelect (replicateM 3 bit) (== [True, False, True]))
  print (runState (runListT (ListT (return "ab") >>= \c -> modify (c :) >> return c)) "")
  print (runExcept (throwError "a" <|> throwError "b") :: Either String (), Left "a" <|> Right 'x')
  print (runErrors (failure "a" *> pure () <* failure "b"), Constant 'c' :: Constant Char ())
  forwards (Backwards (putStr "a\n") *> Backwards (putStr "b")) >> mapM_ print (Reverse "xy")
  print (MaybeT [Just 'a', Nothing], writer ('a', "w") :: Writer String Char, Other "x" > Pure 'y')
  print (read "ExceptT (Identity (Left 1))" :: Except Int Bool)
