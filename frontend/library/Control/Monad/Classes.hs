-- Defines the classes of mtl, and their instances for the monads of Base. Programs import it through the `.Class`
-- modules. Each transformer has its own instances, so that importing one transformer loads no other.
-- Uses Base.

module Control.Monad.Classes (module Control.Monad.Classes) where

import Base

-- * Environments

-- An instance defines `local`, and either `ask` or `reader`.
class Monad m => MonadReader r m | m -> r where
  ask :: m r
  local :: (r -> r) -> m a -> m a
  reader :: (r -> a) -> m a
  ask = reader id
  reader f = ask >>= \r -> return (f r)

instance MonadReader r ((->) r) where
  ask = id
  local change f = f . change
  reader f = f

asks :: MonadReader r m => (r -> a) -> m a
asks = reader

-- * Output

-- An instance defines `listen` and `pass`, and either `tell` or `writer`.
class (Monoid w, Monad m) => MonadWriter w m | m -> w where
  writer :: (a, w) -> m a
  tell :: w -> m ()
  listen :: m a -> m (a, w)
  pass :: m (a, w -> w) -> m a
  writer pair = tell (snd pair) >> return (fst pair)
  tell w = writer ((), w)

instance Monoid w => MonadWriter w ((,) w) where
  writer ~(x, w) = (w, x)
  listen ~(w, x) = (w, (x, w))
  pass ~(w, (x, change)) = (change w, x)

listens :: MonadWriter w m => (w -> b) -> m a -> m (a, b)
listens view m = listen m >>= \ ~(x, w) -> return (x, view w)

censor :: MonadWriter w m => (w -> w) -> m a -> m a
censor change m = pass (m >>= \x -> return (x, change))

-- * State

-- An instance defines `state`, or else both `get` and `put`.
class Monad m => MonadState s m | m -> s where
  get :: m s
  put :: s -> m ()
  state :: (s -> (a, s)) -> m a
  get = state (\s -> (s, s))
  put s = state (\_ -> ((), s))
  state f = get >>= \before -> let (x, after) = f before in put after >> return x

modify, modify' :: MonadState s m => (s -> s) -> m ()
modify f = state (\s -> ((), f s))
modify' f = get >>= \s -> put $! f s

gets :: MonadState s m => (s -> a) -> m a
gets f = get >>= \s -> return (f s)

class (Monoid w, MonadReader r m, MonadWriter w m, MonadState s m) => MonadRWS r w s m | m -> r, m -> w, m -> s

-- * Errors

class Monad m => MonadError e m | m -> e where
  throwError :: e -> m a
  catchError :: m a -> (e -> m a) -> m a

instance MonadError IOException IO where
  throwError = ioError
  catchError = catch
instance MonadError () Maybe where
  throwError () = Nothing
  catchError m handler = m <|> handler ()
instance MonadError e (Either e) where
  throwError = Left
  catchError m handler = either handler Right m

liftEither :: MonadError e m => Either e a -> m a
liftEither outcome = either throwError return outcome

-- * Continuations

class Monad m => MonadCont m where
  callCC :: ((a -> m b) -> m a) -> m a
