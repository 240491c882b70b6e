-- Defines `StateT` and `State`, with their instances and the functions that run them. This file is part of both
-- Control.Monad.State and Control.Monad.State.Strict.
-- Uses the imports of those modules, and their `_paired`, which takes a pair of a result and a state apart either
-- lazily or strictly.

newtype StateT s m a = StateT {runStateT :: s -> m (a, s)}

type State s = StateT s Identity

instance Functor m => Functor (StateT s m) where
  fmap f m = StateT (\before -> fmap (_paired (\x after -> (f x, after))) (runStateT m before))
instance Monad m => Applicative (StateT s m) where
  pure x = StateT (\s -> return (x, s))
  (<*>) = ap
  first *> second = first >>= \_ -> second
instance Monad m => Monad (StateT s m) where
  m >>= f = StateT (\before -> runStateT m before >>= _paired (\x after -> runStateT (f x) after))
instance MonadFail m => MonadFail (StateT s m) where fail message = StateT (\_ -> fail message)
instance MonadPlus m => Alternative (StateT s m) where
  empty = StateT (\_ -> mzero)
  first <|> second = StateT (\s -> mplus (runStateT first s) (runStateT second s))
instance MonadPlus m => MonadPlus (StateT s m)
instance MonadFix m => MonadFix (StateT s m) where
  mfix f = StateT (\s -> mfix (\result -> runStateT (f (fst result)) s))
instance MonadTrans (StateT s) where lift m = StateT (\s -> m >>= \x -> return (x, s))
instance MonadIO m => MonadIO (StateT s m) where liftIO action = lift (liftIO action)
instance Monad m => MonadState s (StateT s m) where state f = StateT (\s -> return (f s))

-- * Running and changing computations

evalStateT :: Monad m => StateT s m a -> s -> m a
evalStateT m s = runStateT m s >>= _paired (\x _ -> return x)

execStateT :: Monad m => StateT s m a -> s -> m s
execStateT m s = runStateT m s >>= _paired (\_ after -> return after)

mapStateT :: (m (a, s) -> n (b, s)) -> StateT s m a -> StateT s n b
mapStateT f m = StateT (f . runStateT m)

withStateT :: (s -> s) -> StateT s m a -> StateT s m a
withStateT f m = StateT (runStateT m . f)

runState :: State s a -> s -> (a, s)
runState m s = runIdentity (runStateT m s)

evalState :: State s a -> s -> a
evalState m s = fst (runState m s)

execState :: State s a -> s -> s
execState m s = snd (runState m s)

mapState :: ((a, s) -> (b, s)) -> State s a -> State s b
mapState f = mapStateT (fmap f)

withState :: (s -> s) -> State s a -> State s a
withState = withStateT
