-- Defines a `WriterT` that threads its output as a state and evaluates it at each step, so that it runs in constant
-- space. As in mtl 2.2.2, it has no instances of mtl's classes.
-- Uses Base, Data.Functor.Identity, and the modules of the classes that it has instances of.

module Control.Monad.Trans.Writer.CPS
  ( Writer, WriterT, writer, writerT, tell, listen, listens, pass, censor
  , runWriter, runWriterT, execWriter, execWriterT, mapWriter, mapWriterT, liftCallCC, liftCatch
  ) where

import Base
import Control.Monad.Fix
import Control.Monad.Signatures
import Control.Monad.Trans
import Data.Functor.Identity

-- The function takes the output so far.
newtype WriterT w m a = WriterT {continueFrom :: w -> m (a, w)}

type Writer w = WriterT w Identity

instance Functor m => Functor (WriterT w m) where
  fmap f m = WriterT (\before -> fmap (\(x, after) -> (f x, after)) (continueFrom m before))
instance Monad m => Applicative (WriterT w m) where
  pure x = WriterT (\w -> return (x, w))
  function <*> argument = function >>= \f -> argument >>= \x -> pure (f x)
  first *> second = first >>= \_ -> second
instance Monad m => Monad (WriterT w m) where
  m >>= f = WriterT (\before -> continueFrom m before >>= \(x, after) -> continueFrom (f x) after)
instance MonadFail m => MonadFail (WriterT w m) where fail message = WriterT (\_ -> fail message)
instance MonadPlus m => Alternative (WriterT w m) where
  empty = WriterT (\_ -> mzero)
  first <|> second = WriterT (\w -> mplus (continueFrom first w) (continueFrom second w))
instance MonadPlus m => MonadPlus (WriterT w m)
instance MonadFix m => MonadFix (WriterT w m) where
  mfix f = WriterT (\w -> mfix (\pair -> continueFrom (f (fst pair)) w))
instance MonadTrans (WriterT w) where lift m = WriterT (\w -> m >>= \x -> return (x, w))
instance MonadIO m => MonadIO (WriterT w m) where liftIO action = lift (liftIO action)

-- * Operations

writer :: (Monoid w, Monad m) => (a, w) -> WriterT w m a
writer (x, w) = WriterT (\before -> let !after = mappend before w in return (x, after))

writerT :: (Functor m, Monoid w) => m (a, w) -> WriterT w m a
writerT m = WriterT (\before -> fmap (\(x, w) -> let !after = mappend before w in (x, after)) m)

tell :: (Monoid w, Monad m) => w -> WriterT w m ()
tell w = writer ((), w)

listen :: (Monoid w, Monad m) => WriterT w m a -> WriterT w m (a, w)
listen = listens id

listens :: (Monoid w, Monad m) => (w -> b) -> WriterT w m a -> WriterT w m (a, b)
listens view m = lift (runWriterT m) >>= \(x, w) -> writer ((x, view w), w)

pass :: (Monoid w, Monoid w', Monad m) => WriterT w m (a, w -> w') -> WriterT w' m a
pass m = lift (runWriterT m) >>= \((x, change), w) -> writer (x, change w)

censor :: (Monoid w, Monad m) => (w -> w) -> WriterT w m a -> WriterT w m a
censor change m = lift (runWriterT m) >>= \(x, w) -> writer (x, change w)

-- * Running and changing computations

runWriterT :: Monoid w => WriterT w m a -> m (a, w)
runWriterT m = continueFrom m mempty

execWriterT :: (Monad m, Monoid w) => WriterT w m a -> m w
execWriterT m = runWriterT m >>= \(_, w) -> return w

mapWriterT :: (Monad n, Monoid w, Monoid w') => (m (a, w) -> n (b, w')) -> WriterT w m a -> WriterT w' n b
mapWriterT f m = lift (f (runWriterT m)) >>= writer

runWriter :: Monoid w => Writer w a -> (a, w)
runWriter m = runIdentity (runWriterT m)

execWriter :: Monoid w => Writer w a -> w
execWriter m = snd (runWriter m)

mapWriter :: (Monoid w, Monoid w') => ((a, w) -> (b, w')) -> Writer w a -> Writer w' b
mapWriter f = mapWriterT (fmap f)

-- * Lifting the operations of the inner monad

liftCallCC :: CallCC m (a, w) (b, w) -> CallCC (WriterT w m) a b
liftCallCC inner body = WriterT (\w -> inner (\escape -> continueFrom (body (\x -> WriterT (\_ -> escape (x, w)))) w))

liftCatch :: Catch e m (a, w) -> Catch e (WriterT w m) a
liftCatch inner m handler = WriterT (\w -> inner (continueFrom m w) (\e -> continueFrom (handler e) w))
