-- Defines `ContT`, whose steps are given the rest of the computation.
-- Uses Base, Data.Functor.Identity, and the modules of the classes that it has instances of.

module Control.Monad.Trans.Cont (module Control.Monad.Trans.Cont) where

import Base
import qualified Control.Monad.Classes as Class
import Control.Monad.Trans
import Data.Functor.Identity

newtype ContT r m a = ContT {runContT :: (a -> m r) -> m r}

type Cont r = ContT r Identity

instance Functor (ContT r m) where fmap f m = ContT (\next -> runContT m (\x -> next (f x)))
instance Applicative (ContT r m) where
  pure x = ContT (\next -> next x)
  function <*> argument = function >>= \f -> fmap f argument
  first *> second = first >>= \_ -> second
instance Monad (ContT r m) where m >>= f = ContT (\next -> runContT m (\x -> runContT (f x) next))
instance MonadFail m => MonadFail (ContT r m) where fail message = ContT (\_ -> fail message)
instance MonadTrans (ContT r) where lift m = ContT (\next -> m >>= next)
instance MonadIO m => MonadIO (ContT r m) where liftIO action = lift (liftIO action)

instance Class.MonadCont (ContT r m) where callCC = callCC
instance Class.MonadReader e m => Class.MonadReader e (ContT r m) where
  ask = lift Class.ask
  local = liftLocal Class.ask Class.local
  reader f = lift (Class.reader f)
instance Class.MonadState s m => Class.MonadState s (ContT r m) where
  get = lift Class.get
  put s = lift (Class.put s)
  state f = lift (Class.state f)

-- * Operations

cont :: ((a -> r) -> r) -> Cont r a
cont f = ContT (\next -> Identity (f (\x -> runIdentity (next x))))

callCC :: ((a -> ContT r m b) -> ContT r m a) -> ContT r m a
callCC body = ContT (\next -> runContT (body (\x -> ContT (\_ -> next x))) next)

-- `shift` and `reset` are the delimited control of Danvy and Filinski, "Abstracting Control".
resetT :: Monad m => ContT r m r -> ContT r' m r
resetT m = lift (evalContT m)

shiftT :: Monad m => ((a -> m r) -> ContT r m r) -> ContT r m a
shiftT body = ContT (\next -> evalContT (body next))

reset :: Cont r r -> Cont r' r
reset = resetT

shift :: ((a -> r) -> Cont r r) -> Cont r a
shift body = cont (\next -> evalCont (body next))

-- * Running and changing computations

evalContT :: Monad m => ContT r m r -> m r
evalContT m = runContT m return

mapContT :: (m r -> m r) -> ContT r m a -> ContT r m a
mapContT f m = ContT (\next -> f (runContT m next))

withContT :: ((b -> m r) -> a -> m r) -> ContT r m a -> ContT r m b
withContT change m = ContT (\next -> runContT m (change next))

runCont :: Cont r a -> (a -> r) -> r
runCont m next = runIdentity (runContT m (\x -> Identity (next x)))

evalCont :: Cont r r -> r
evalCont m = runCont m id

mapCont :: (r -> r) -> Cont r a -> Cont r a
mapCont f = mapContT (fmap f)

withCont :: ((b -> r) -> a -> r) -> Cont r a -> Cont r b
withCont change m = cont (\next -> runCont m (change next))

-- * Lifting the operations of the inner monad

-- The rest of the computation runs inside the inner `local`, so it has to be given the outer environment again.
liftLocal :: Monad m => m e -> ((e -> e) -> m r -> m r) -> (e -> e) -> ContT r m a -> ContT r m a
liftLocal innerAsk innerLocal change m =
  ContT (\next -> innerAsk >>= \outer -> innerLocal change (runContT m (\x -> innerLocal (\_ -> outer) (next x))))
