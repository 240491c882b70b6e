-- Defines `RWST` and `RWS`, which have an environment, an output and a state. This file is part of both
-- Control.Monad.Trans.RWS.Lazy and Control.Monad.Trans.RWS.Strict.
-- Uses the imports of those modules, and their `_tripled`, `_nested` and `_paired`, which are lazy or strict.

newtype RWST r w s m a = RWST {runRWST :: r -> s -> m (a, s, w)}

type RWS r w s = RWST r w s Identity

instance Functor m => Functor (RWST r w s m) where fmap f = mapRWST (fmap (_tripled (\x s w -> (f x, s, w))))
instance Contravariant m => Contravariant (RWST r w s m) where
  contramap f = mapRWST (contramap (_tripled (\x s w -> (f x, s, w))))
instance (Monoid w, Monad m) => Applicative (RWST r w s m) where
  pure x = RWST (\_ s -> return (x, s, mempty))
  function <*> argument = _sequenced id function (\_ -> argument)
instance (Monoid w, Monad m) => Monad (RWST r w s m) where m >>= f = _sequenced (\_ y -> y) m f
instance (Monoid w, MonadFail m) => MonadFail (RWST r w s m) where fail message = RWST (\_ _ -> fail message)
instance (Monoid w, MonadPlus m) => Alternative (RWST r w s m) where
  empty = RWST (\_ _ -> mzero)
  first <|> second = RWST (\r s -> mplus (runRWST first r s) (runRWST second r s))
instance (Monoid w, MonadPlus m) => MonadPlus (RWST r w s m)
instance (Monoid w, MonadFix m) => MonadFix (RWST r w s m) where
  mfix f = RWST (\r s -> mfix (\ ~(x, _, _) -> runRWST (f x) r s))
instance Monoid w => MonadTrans (RWST r w s) where lift m = RWST (\_ s -> m >>= \x -> return (x, s, mempty))
instance (Monoid w, MonadIO m) => MonadIO (RWST r w s m) where liftIO action = lift (liftIO action)

instance (Monoid w, Monad m) => Class.MonadReader r (RWST r w s m) where
  local = local
  reader = reader
instance (Monoid w, Monad m) => Class.MonadWriter w (RWST r w s m) where
  writer = writer
  listen = listen
  pass = pass
instance (Monoid w, Monad m) => Class.MonadState s (RWST r w s m) where state = state
instance (Monoid w, Monad m) => Class.MonadRWS r w s (RWST r w s m)
instance (Monoid w, Class.MonadError e m) => Class.MonadError e (RWST r w s m) where
  throwError e = lift (Class.throwError e)
  catchError = liftCatch Class.catchError
instance (Monoid w, Class.MonadCont m) => Class.MonadCont (RWST r w s m) where callCC = liftCallCC' Class.callCC

-- Runs one step and then the next, combines their results, and appends their output.
{-# INLINE _sequenced #-}
_sequenced :: (Monoid w, Monad m) => (a -> b -> c) -> RWST r w s m a -> (a -> RWST r w s m b) -> RWST r w s m c
_sequenced combine first next = RWST $ \r before ->
  runRWST first r before >>= _tripled (\x between earlier ->
    runRWST (next x) r between >>= _tripled (\y after later -> return (combine x y, after, mappend earlier later)))

-- * The environment

ask :: (Monoid w, Monad m) => RWST r w s m r
ask = reader id

asks, reader :: (Monoid w, Monad m) => (r -> a) -> RWST r w s m a
asks = reader
reader view = RWST (\r s -> return (view r, s, mempty))

local :: (r -> r) -> RWST r w s m a -> RWST r w s m a
local change m = RWST (\r s -> runRWST m (change r) s)

-- * The output

writer :: Monad m => (a, w) -> RWST r w s m a
writer (x, w) = RWST (\_ s -> return (x, s, w))

tell :: Monad m => w -> RWST r w s m ()
tell w = writer ((), w)

listen :: Monad m => RWST r w s m a -> RWST r w s m (a, w)
listen = listens id

listens :: Monad m => (w -> b) -> RWST r w s m a -> RWST r w s m (a, b)
listens view = mapRWST (>>= _tripled (\x s w -> return ((x, view w), s, w)))

pass :: Monad m => RWST r w s m (a, w -> w) -> RWST r w s m a
pass = mapRWST (>>= _nested (\x change s w -> return (x, s, change w)))

censor :: Monad m => (w -> w) -> RWST r w s m a -> RWST r w s m a
censor change = mapRWST (>>= _tripled (\x s w -> return (x, s, change w)))

-- * The state

state :: (Monoid w, Monad m) => (s -> (a, s)) -> RWST r w s m a
state f = RWST (\_ before -> _paired (\x after -> return (x, after, mempty)) (f before))

get :: (Monoid w, Monad m) => RWST r w s m s
get = gets id

gets :: (Monoid w, Monad m) => (s -> a) -> RWST r w s m a
gets view = RWST (\_ s -> return (view s, s, mempty))

put :: (Monoid w, Monad m) => s -> RWST r w s m ()
put s = modify (\_ -> s)

modify :: (Monoid w, Monad m) => (s -> s) -> RWST r w s m ()
modify f = RWST (\_ s -> return ((), f s, mempty))

-- * Running and changing computations

evalRWST :: Monad m => RWST r w s m a -> r -> s -> m (a, w)
evalRWST m r s = runRWST m r s >>= _tripled (\x _ w -> return (x, w))

execRWST :: Monad m => RWST r w s m a -> r -> s -> m (s, w)
execRWST m r s = runRWST m r s >>= _tripled (\_ after w -> return (after, w))

mapRWST :: (m (a, s, w) -> n (b, s, w')) -> RWST r w s m a -> RWST r w' s n b
mapRWST f m = RWST (\r s -> f (runRWST m r s))

withRWST :: (r' -> s -> (r, s)) -> RWST r w s m a -> RWST r' w s m a
withRWST change m = RWST (\r s -> uncurry (runRWST m) (change r s))

rws :: (r -> s -> (a, s, w)) -> RWS r w s a
rws f = RWST (\r s -> Identity (f r s))

runRWS :: RWS r w s a -> r -> s -> (a, s, w)
runRWS m r s = runIdentity (runRWST m r s)

evalRWS :: RWS r w s a -> r -> s -> (a, w)
evalRWS m r s = let (x, _, w) = runRWS m r s in (x, w)

execRWS :: RWS r w s a -> r -> s -> (s, w)
execRWS m r s = let (_, after, w) = runRWS m r s in (after, w)

mapRWS :: ((a, s, w) -> (b, s, w')) -> RWS r w s a -> RWS r w' s b
mapRWS f = mapRWST (fmap f)

withRWS :: (r' -> s -> (r, s)) -> RWS r w s a -> RWS r' w s a
withRWS = withRWST

-- * Lifting the operations of the inner monad

-- An escape restores the state in which `callCC` was entered. With the primed function, it keeps the current one.
liftCallCC, liftCallCC' :: Monoid w => CallCC m (a, s, w) (b, s, w) -> CallCC (RWST r w s m) a b
liftCallCC inner body =
  RWST (\r s -> inner (\escape -> runRWST (body (\x -> RWST (\_ _ -> escape (x, s, mempty)))) r s))
liftCallCC' inner body =
  RWST (\r s -> inner (\escape -> runRWST (body (\x -> RWST (\_ current -> escape (x, current, mempty)))) r s))

liftCatch :: Catch e m (a, s, w) -> Catch e (RWST r w s m) a
liftCatch inner m handler = RWST (\r s -> inner (runRWST m r s) (\e -> runRWST (handler e) r s))
