-- Defines `ReaderT`, which passes an environment to each step.
-- Uses Base, Data.Functor.Identity, and the modules of the classes that it has instances of.

module Control.Monad.Trans.Reader (module Control.Monad.Trans.Reader) where

import Base
import qualified Control.Monad.Classes as Class
import Control.Monad.Fix
import Control.Monad.Signatures
import Control.Monad.Trans
import Control.Monad.Zip
import Data.Functor.Contravariant.Class
import Data.Functor.Identity

newtype ReaderT r m a = ReaderT {runReaderT :: r -> m a}

type Reader r = ReaderT r Identity

instance Functor m => Functor (ReaderT r m) where
  fmap f = mapReaderT (fmap f)
  x <$ m = mapReaderT (x <$) m
instance Contravariant m => Contravariant (ReaderT r m) where contramap f = mapReaderT (contramap f)
instance Applicative m => Applicative (ReaderT r m) where
  pure x = ReaderT (\_ -> pure x)
  (<*>) = _both (<*>)
  (*>) = _both (*>)
  (<*) = _both (<*)
  liftA2 f = _both (liftA2 f)
instance Monad m => Monad (ReaderT r m) where
  m >>= f = ReaderT (\r -> runReaderT m r >>= \x -> runReaderT (f x) r)
  (>>) = (*>)
instance MonadFail m => MonadFail (ReaderT r m) where fail message = lift (fail message)
instance Alternative m => Alternative (ReaderT r m) where
  empty = ReaderT (\_ -> empty)
  (<|>) = _both (<|>)
instance MonadPlus m => MonadPlus (ReaderT r m) where
  mzero = lift mzero
  mplus = _both mplus
instance MonadFix m => MonadFix (ReaderT r m) where mfix f = ReaderT (\r -> mfix (\x -> runReaderT (f x) r))
instance MonadZip m => MonadZip (ReaderT r m) where mzipWith f = _both (mzipWith f)
instance MonadTrans (ReaderT r) where lift m = ReaderT (\_ -> m)
instance MonadIO m => MonadIO (ReaderT r m) where liftIO action = lift (liftIO action)

instance Monad m => Class.MonadReader r (ReaderT r m) where
  ask = ask
  local = local
  reader = reader
instance Class.MonadWriter w m => Class.MonadWriter w (ReaderT r m) where
  writer pair = lift (Class.writer pair)
  tell w = lift (Class.tell w)
  listen = mapReaderT Class.listen
  pass = mapReaderT Class.pass
instance Class.MonadState s m => Class.MonadState s (ReaderT r m) where
  get = lift Class.get
  put s = lift (Class.put s)
  state f = lift (Class.state f)
instance Class.MonadError e m => Class.MonadError e (ReaderT r m) where
  throwError e = lift (Class.throwError e)
  catchError = liftCatch Class.catchError
instance Class.MonadCont m => Class.MonadCont (ReaderT r m) where callCC = liftCallCC Class.callCC

-- Combines two computations in the same environment.
_both :: (m a -> m b -> m c) -> ReaderT r m a -> ReaderT r m b -> ReaderT r m c
_both combine first second = ReaderT (\r -> combine (runReaderT first r) (runReaderT second r))

-- * Operations

ask :: Monad m => ReaderT r m r
ask = ReaderT return

asks, reader :: Monad m => (r -> a) -> ReaderT r m a
asks = reader
reader view = ReaderT (\r -> return (view r))

local :: (r -> r) -> ReaderT r m a -> ReaderT r m a
local = withReaderT

-- * Running and changing computations

mapReaderT :: (m a -> n b) -> ReaderT r m a -> ReaderT r n b
mapReaderT f m = ReaderT (\r -> f (runReaderT m r))

withReaderT :: (r' -> r) -> ReaderT r m a -> ReaderT r' m a
withReaderT change m = ReaderT (\r -> runReaderT m (change r))

runReader :: Reader r a -> r -> a
runReader m r = runIdentity (runReaderT m r)

mapReader :: (a -> b) -> Reader r a -> Reader r b
mapReader = fmap

withReader :: (r' -> r) -> Reader r a -> Reader r' a
withReader = withReaderT

-- * Lifting the operations of the inner monad

liftCallCC :: CallCC m a b -> CallCC (ReaderT r m) a b
liftCallCC inner body = ReaderT (\r -> inner (\escape -> runReaderT (body (\x -> ReaderT (\_ -> escape x))) r))

liftCatch :: Catch e m a -> Catch e (ReaderT r m) a
liftCatch inner m handler = ReaderT (\r -> inner (runReaderT m r) (\e -> runReaderT (handler e) r))
