-- Defines `AccumT`, whose steps add to an output and can see all that was added before.
-- Uses Base, Data.Functor.Identity, the transformers that it converts, and the modules of its instances' classes.

module Control.Monad.Trans.Accum (module Control.Monad.Trans.Accum) where

import Base
import Control.Monad.Fix
import Control.Monad.Signatures
import Control.Monad.Trans
import Control.Monad.Trans.Reader (ReaderT (..))
import Control.Monad.Trans.State.Lazy (StateT (..))
import Control.Monad.Trans.Writer.Lazy (WriterT (..))
import Data.Functor.Identity

-- The function takes the output so far, and gives only what it adds.
newtype AccumT w m a = AccumT (w -> m (a, w))

type Accum w = AccumT w Identity

instance Functor m => Functor (AccumT w m) where fmap f = mapAccumT (fmap (\ ~(x, w) -> (f x, w)))
instance (Monoid w, Monad m) => Applicative (AccumT w m) where
  pure x = accum (\_ -> (x, mempty))
  function <*> argument = _sequenced id function (\_ -> argument)
instance (Monoid w, Monad m) => Monad (AccumT w m) where m >>= f = _sequenced (\_ y -> y) m f
instance (Monoid w, MonadFail m) => MonadFail (AccumT w m) where fail message = AccumT (\_ -> fail message)
instance (Monoid w, MonadPlus m) => Alternative (AccumT w m) where
  empty = AccumT (\_ -> mzero)
  first <|> second = AccumT (\w -> mplus (runAccumT first w) (runAccumT second w))
instance (Monoid w, MonadPlus m) => MonadPlus (AccumT w m)
instance (Monoid w, MonadFix m) => MonadFix (AccumT w m) where
  mfix f = AccumT (\w -> mfix (\pair -> runAccumT (f (fst pair)) w))
instance Monoid w => MonadTrans (AccumT w) where lift m = AccumT (\_ -> m >>= \x -> return (x, mempty))
instance (Monoid w, MonadIO m) => MonadIO (AccumT w m) where liftIO action = lift (liftIO action)

-- Runs one step and then the next, combines their results, and appends their output.
_sequenced :: (Monoid w, Monad m) => (a -> b -> c) -> AccumT w m a -> (a -> AccumT w m b) -> AccumT w m c
_sequenced combine first next = AccumT $ \before -> do
  ~(x, earlier) <- runAccumT first before
  ~(y, later) <- runAccumT (next x) (mappend before earlier)
  return (combine x y, mappend earlier later)

-- * Operations

accum :: Monad m => (w -> (a, w)) -> AccumT w m a
accum f = AccumT (\w -> return (f w))

look :: (Monoid w, Monad m) => AccumT w m w
look = looks id

looks :: (Monoid w, Monad m) => (w -> a) -> AccumT w m a
looks view = accum (\w -> (view w, mempty))

add :: Monad m => w -> AccumT w m ()
add w = accum (\_ -> ((), w))

-- * Running and changing computations

runAccumT :: AccumT w m a -> w -> m (a, w)
runAccumT (AccumT f) = f

evalAccumT :: (Monad m, Monoid w) => AccumT w m a -> w -> m a
evalAccumT m w = runAccumT m w >>= \pair -> return (fst pair)

execAccumT :: Monad m => AccumT w m a -> w -> m w
execAccumT m w = runAccumT m w >>= \pair -> return (snd pair)

mapAccumT :: (m (a, w) -> n (b, w)) -> AccumT w m a -> AccumT w n b
mapAccumT f m = AccumT (\w -> f (runAccumT m w))

runAccum :: Accum w a -> w -> (a, w)
runAccum m w = runIdentity (runAccumT m w)

evalAccum :: Monoid w => Accum w a -> w -> a
evalAccum m w = fst (runAccum m w)

execAccum :: Accum w a -> w -> w
execAccum m w = snd (runAccum m w)

mapAccum :: ((a, w) -> (b, w)) -> Accum w a -> Accum w b
mapAccum f = mapAccumT (fmap f)

readerToAccumT :: (Functor m, Monoid w) => ReaderT w m a -> AccumT w m a
readerToAccumT m = AccumT (\w -> fmap (\x -> (x, mempty)) (runReaderT m w))

writerToAccumT :: WriterT w m a -> AccumT w m a
writerToAccumT m = AccumT (\_ -> runWriterT m)

accumToStateT :: (Functor m, Monoid s) => AccumT s m a -> StateT s m a
accumToStateT m = StateT (\before -> fmap (\ ~(x, added) -> (x, mappend before added)) (runAccumT m before))

-- * Lifting the operations of the inner monad

-- An escape adds the output as it was when `callCC` was entered. With the primed function, it adds the current one.
liftCallCC, liftCallCC' :: CallCC m (a, w) (b, w) -> CallCC (AccumT w m) a b
liftCallCC inner body = AccumT (\w -> inner (\escape -> runAccumT (body (\x -> AccumT (\_ -> escape (x, w)))) w))
liftCallCC' inner body = AccumT (\w -> inner (\escape -> runAccumT (body (\x -> AccumT (curry escape x))) w))

liftCatch :: Catch e m (a, w) -> Catch e (AccumT w m) a
liftCatch inner m handler = AccumT (\w -> inner (runAccumT m w) (\e -> runAccumT (handler e) w))

liftListen :: Monad m => Listen w m (a, s) -> Listen w (AccumT s m) a
liftListen inner = mapAccumT (\m -> inner m >>= \ ~((x, s), w) -> return ((x, w), s))

liftPass :: Monad m => Pass w m (a, s) -> Pass w (AccumT s m) a
liftPass inner = mapAccumT (\m -> inner (m >>= \ ~((x, change), s) -> return ((x, s), change)))
