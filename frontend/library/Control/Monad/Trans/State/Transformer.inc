-- Defines `StateT` and `State`, with their instances and the functions that run them. This file is part of both
-- Control.Monad.Trans.State.Lazy and Control.Monad.Trans.State.Strict.
-- Uses the imports of those modules, and their `_paired` and `_nested`, which take pairs apart lazily or strictly.

newtype StateT s m a = StateT {runStateT :: s -> m (a, s)}

type State s = StateT s Identity

instance Functor m => Functor (StateT s m) where
  fmap f m = StateT (\before -> fmap (_paired (\x after -> (f x, after))) (runStateT m before))
instance Contravariant m => Contravariant (StateT s m) where
  contramap f = mapStateT (contramap (_paired (\x s -> (f x, s))))
instance Monad m => Applicative (StateT s m) where
  pure x = StateT (\s -> return (x, s))
  function <*> argument = function >>= \f -> argument >>= \x -> pure (f x)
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

instance Monad m => Class.MonadState s (StateT s m) where state = state
instance Class.MonadReader r m => Class.MonadReader r (StateT s m) where
  ask = lift Class.ask
  local change = mapStateT (Class.local change)
  reader f = lift (Class.reader f)
instance Class.MonadWriter w m => Class.MonadWriter w (StateT s m) where
  writer pair = lift (Class.writer pair)
  tell w = lift (Class.tell w)
  listen = liftListen Class.listen
  pass = liftPass Class.pass
instance Class.MonadError e m => Class.MonadError e (StateT s m) where
  throwError e = lift (Class.throwError e)
  catchError = liftCatch Class.catchError
instance Class.MonadCont m => Class.MonadCont (StateT s m) where callCC = liftCallCC' Class.callCC

-- * Operations

state :: Monad m => (s -> (a, s)) -> StateT s m a
state f = StateT (\s -> return (f s))

get :: Monad m => StateT s m s
get = gets id

gets :: Monad m => (s -> a) -> StateT s m a
gets view = state (\s -> (view s, s))

put :: Monad m => s -> StateT s m ()
put s = state (\_ -> ((), s))

modify, modify' :: Monad m => (s -> s) -> StateT s m ()
modify f = state (\s -> ((), f s))
modify' f = get >>= \s -> put $! f s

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

-- * Lifting the operations of the inner monad

-- An escape restores the state in which `callCC` was entered. With the primed function, it keeps the current one.
liftCallCC, liftCallCC' :: CallCC m (a, s) (b, s) -> CallCC (StateT s m) a b
liftCallCC inner body = StateT (\s -> inner (\escape -> runStateT (body (\x -> StateT (\_ -> escape (x, s)))) s))
liftCallCC' inner body = StateT (\s -> inner (\escape -> runStateT (body (\x -> StateT (curry escape x))) s))

liftCatch :: Catch e m (a, s) -> Catch e (StateT s m) a
liftCatch inner m handler = StateT (\s -> inner (runStateT m s) (\e -> runStateT (handler e) s))

liftListen :: Monad m => Listen w m (a, s) -> Listen w (StateT s m) a
liftListen inner = mapStateT (\m -> inner m >>= _nested (\x s w -> return ((x, w), s)))

liftPass :: Monad m => Pass w m (a, s) -> Pass w (StateT s m) a
liftPass inner = mapStateT (\m -> inner (m >>= _nested (\x change s -> return ((x, s), change))))
