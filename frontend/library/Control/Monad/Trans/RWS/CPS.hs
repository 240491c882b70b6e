-- Defines an `RWST` that threads its output as a state and evaluates it at each step, so that it runs in constant
-- space. As in mtl 2.2.2, it has no instances of mtl's classes.
-- Uses Base, Data.Functor.Identity, and the modules of the classes that it has instances of.

module Control.Monad.Trans.RWS.CPS
  ( RWS, RWST, ask, asks, reader, local, writer, tell, listen, listens, pass, censor, state, get, gets, put, modify
  , rws, rwsT, runRWS, runRWST, evalRWS, evalRWST, execRWS, execRWST, mapRWS, mapRWST, withRWS, withRWST
  , liftCallCC, liftCallCC', liftCatch
  ) where

import Base
import Control.Monad.Fix
import Control.Monad.Signatures
import Control.Monad.Trans
import Data.Functor.Identity

-- The function's last parameter is the output so far.
newtype RWST r w s m a = RWST {continueFrom :: r -> s -> w -> m (a, s, w)}

type RWS r w s = RWST r w s Identity

instance Functor m => Functor (RWST r w s m) where
  fmap f m = RWST (\r s w -> fmap (\(x, after, output) -> (f x, after, output)) (continueFrom m r s w))
instance Monad m => Applicative (RWST r w s m) where
  pure x = RWST (\_ s w -> return (x, s, w))
  function <*> argument = function >>= \f -> argument >>= \x -> pure (f x)
  first *> second = first >>= \_ -> second
instance Monad m => Monad (RWST r w s m) where
  m >>= f = RWST (\r s w -> continueFrom m r s w >>= \(x, after, output) -> continueFrom (f x) r after output)
instance MonadFail m => MonadFail (RWST r w s m) where fail message = RWST (\_ _ _ -> fail message)
instance MonadPlus m => Alternative (RWST r w s m) where
  empty = RWST (\_ _ _ -> mzero)
  first <|> second = RWST (\r s w -> mplus (continueFrom first r s w) (continueFrom second r s w))
instance MonadPlus m => MonadPlus (RWST r w s m)
instance MonadFix m => MonadFix (RWST r w s m) where
  mfix f = RWST (\r s w -> mfix (\ ~(x, _, _) -> continueFrom (f x) r s w))
instance MonadTrans (RWST r w s) where lift m = RWST (\_ s w -> m >>= \x -> return (x, s, w))
instance MonadIO m => MonadIO (RWST r w s m) where liftIO action = lift (liftIO action)

-- * The environment

ask :: Monad m => RWST r w s m r
ask = reader id

asks, reader :: Monad m => (r -> a) -> RWST r w s m a
asks = reader
reader view = RWST (\r s w -> return (view r, s, w))

local :: (r -> r) -> RWST r w s m a -> RWST r w s m a
local change m = RWST (\r s w -> continueFrom m (change r) s w)

-- * The output

writer :: (Monoid w, Monad m) => (a, w) -> RWST r w s m a
writer (x, w) = RWST (\_ s before -> let !after = mappend before w in return (x, s, after))

tell :: (Monoid w, Monad m) => w -> RWST r w s m ()
tell w = writer ((), w)

listen :: (Monoid w, Monad m) => RWST r w s m a -> RWST r w s m (a, w)
listen = listens id

listens :: (Monoid w, Monad m) => (w -> b) -> RWST r w s m a -> RWST r w s m (a, b)
listens view = mapRWST (fmap (\(x, s, w) -> ((x, view w), s, w)))

pass :: (Monoid w, Monoid w', Monad m) => RWST r w s m (a, w -> w') -> RWST r w' s m a
pass = mapRWST (fmap (\((x, change), s, w) -> (x, s, change w)))

censor :: (Monoid w, Monad m) => (w -> w) -> RWST r w s m a -> RWST r w s m a
censor change = mapRWST (fmap (\(x, s, w) -> (x, s, change w)))

-- * The state

state :: Monad m => (s -> (a, s)) -> RWST r w s m a
state f = RWST (\_ before w -> let (x, after) = f before in return (x, after, w))

get :: Monad m => RWST r w s m s
get = gets id

gets :: Monad m => (s -> a) -> RWST r w s m a
gets view = state (\s -> (view s, s))

put :: Monad m => s -> RWST r w s m ()
put s = modify (\_ -> s)

modify :: Monad m => (s -> s) -> RWST r w s m ()
modify f = state (\s -> ((), f s))

-- * Making, running and changing computations

rwsT :: (Functor m, Monoid w) => (r -> s -> m (a, s, w)) -> RWST r w s m a
rwsT f = RWST (\r s before -> fmap (\(x, final, w) -> let !after = mappend before w in (x, final, after)) (f r s))

runRWST :: Monoid w => RWST r w s m a -> r -> s -> m (a, s, w)
runRWST m r s = continueFrom m r s mempty

evalRWST :: (Monad m, Monoid w) => RWST r w s m a -> r -> s -> m (a, w)
evalRWST m r s = runRWST m r s >>= \(x, _, w) -> return (x, w)

execRWST :: (Monad m, Monoid w) => RWST r w s m a -> r -> s -> m (s, w)
execRWST m r s = runRWST m r s >>= \(_, after, w) -> return (after, w)

mapRWST :: (Monad n, Monoid w, Monoid w') => (m (a, s, w) -> n (b, s, w')) -> RWST r w s m a -> RWST r w' s n b
mapRWST f m = RWST $ \r s before ->
  f (runRWST m r s) >>= \(x, final, w) -> let !after = mappend before w in return (x, final, after)

withRWST :: (r' -> s -> (r, s)) -> RWST r w s m a -> RWST r' w s m a
withRWST change m = RWST (\r s -> uncurry (continueFrom m) (change r s))

rws :: Monoid w => (r -> s -> (a, s, w)) -> RWS r w s a
rws f = rwsT (\r s -> Identity (f r s))

runRWS :: Monoid w => RWS r w s a -> r -> s -> (a, s, w)
runRWS m r s = runIdentity (runRWST m r s)

evalRWS :: Monoid w => RWS r w s a -> r -> s -> (a, w)
evalRWS m r s = let (x, _, w) = runRWS m r s in (x, w)

execRWS :: Monoid w => RWS r w s a -> r -> s -> (s, w)
execRWS m r s = let (_, after, w) = runRWS m r s in (after, w)

mapRWS :: (Monoid w, Monoid w') => ((a, s, w) -> (b, s, w')) -> RWS r w s a -> RWS r w' s b
mapRWS f = mapRWST (fmap f)

withRWS :: (r' -> s -> (r, s)) -> RWS r w s a -> RWS r' w s a
withRWS = withRWST

-- * Lifting the operations of the inner monad

-- An escape restores the state in which `callCC` was entered. With the primed function, it keeps the current one.
liftCallCC, liftCallCC' :: CallCC m (a, s, w) (b, s, w) -> CallCC (RWST r w s m) a b
liftCallCC inner body =
  RWST (\r s w -> inner (\escape -> continueFrom (body (\x -> RWST (\_ _ _ -> escape (x, s, w)))) r s w))
liftCallCC' inner body =
  RWST (\r s w -> inner (\escape -> continueFrom (body (\x -> RWST (\_ current _ -> escape (x, current, w)))) r s w))

liftCatch :: Catch e m (a, s, w) -> Catch e (RWST r w s m) a
liftCatch inner m handler = RWST (\r s w -> inner (continueFrom m r s w) (\e -> continueFrom (handler e) r s w))
