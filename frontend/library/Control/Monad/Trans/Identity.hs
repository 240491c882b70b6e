-- Defines `IdentityT`, the transformer that adds nothing.
-- Uses Base, and the modules of the classes that it has instances of.

module Control.Monad.Trans.Identity (module Control.Monad.Trans.Identity) where

import Base
import qualified Control.Monad.Classes as Class
import Control.Monad.Fix
import Control.Monad.Signatures
import Control.Monad.Trans
import Control.Monad.Zip
import Data.Functor.Classes
import Data.Functor.Contravariant.Class

newtype IdentityT f a = IdentityT {runIdentityT :: f a}

instance Functor f => Functor (IdentityT f) where fmap f = mapIdentityT (fmap f)
instance Contravariant m => Contravariant (IdentityT m) where contramap f = mapIdentityT (contramap f)
instance Foldable f => Foldable (IdentityT f) where
  foldMap f m = foldMap f (runIdentityT m)
  foldr f end m = foldr f end (runIdentityT m)
  foldl f start m = foldl f start (runIdentityT m)
  null m = null (runIdentityT m)
  length m = length (runIdentityT m)
instance Traversable f => Traversable (IdentityT f) where traverse f m = fmap IdentityT (traverse f (runIdentityT m))
instance Applicative f => Applicative (IdentityT f) where
  pure x = IdentityT (pure x)
  IdentityT function <*> IdentityT argument = IdentityT (function <*> argument)
  IdentityT first *> IdentityT second = IdentityT (first *> second)
  IdentityT first <* IdentityT second = IdentityT (first <* second)
instance Monad m => Monad (IdentityT m) where m >>= f = IdentityT (runIdentityT m >>= \x -> runIdentityT (f x))
instance MonadFail m => MonadFail (IdentityT m) where fail message = IdentityT (fail message)
instance Alternative f => Alternative (IdentityT f) where
  empty = IdentityT empty
  IdentityT first <|> IdentityT second = IdentityT (first <|> second)
instance MonadPlus m => MonadPlus (IdentityT m) where
  mzero = IdentityT mzero
  mplus (IdentityT first) (IdentityT second) = IdentityT (mplus first second)
instance MonadFix m => MonadFix (IdentityT m) where mfix f = IdentityT (mfix (\x -> runIdentityT (f x)))
instance MonadZip m => MonadZip (IdentityT m) where
  mzipWith f (IdentityT first) (IdentityT second) = IdentityT (mzipWith f first second)
instance MonadTrans IdentityT where lift = IdentityT
instance MonadIO m => MonadIO (IdentityT m) where liftIO action = IdentityT (liftIO action)

instance Class.MonadReader r m => Class.MonadReader r (IdentityT m) where
  ask = lift Class.ask
  local change = mapIdentityT (Class.local change)
  reader f = lift (Class.reader f)
instance Class.MonadWriter w m => Class.MonadWriter w (IdentityT m) where
  writer pair = lift (Class.writer pair)
  tell w = lift (Class.tell w)
  listen = mapIdentityT Class.listen
  pass = mapIdentityT Class.pass
instance Class.MonadState s m => Class.MonadState s (IdentityT m) where
  get = lift Class.get
  put s = lift (Class.put s)
  state f = lift (Class.state f)
instance Class.MonadRWS r w s m => Class.MonadRWS r w s (IdentityT m)
instance Class.MonadError e m => Class.MonadError e (IdentityT m) where
  throwError e = lift (Class.throwError e)
  catchError = liftCatch Class.catchError
instance Class.MonadCont m => Class.MonadCont (IdentityT m) where callCC = liftCallCC Class.callCC

mapIdentityT :: (m a -> n b) -> IdentityT m a -> IdentityT n b
mapIdentityT f m = IdentityT (f (runIdentityT m))

-- * Lifting the operations of the inner monad

liftCallCC :: CallCC m a b -> CallCC (IdentityT m) a b
liftCallCC inner body = IdentityT (inner (\escape -> runIdentityT (body (\x -> IdentityT (escape x)))))

liftCatch :: Catch e m a -> Catch e (IdentityT m) a
liftCatch inner m handler = IdentityT (inner (runIdentityT m) (\e -> runIdentityT (handler e)))

-- * Comparing, reading and showing

instance Eq1 f => Eq1 (IdentityT f) where liftEq equal (IdentityT x) (IdentityT y) = liftEq equal x y
instance Ord1 f => Ord1 (IdentityT f) where liftCompare order (IdentityT x) (IdentityT y) = liftCompare order x y
instance Read1 f => Read1 (IdentityT f) where
  liftReadsPrec one list = readsData (readsUnaryWith (liftReadsPrec one list) "IdentityT" IdentityT)
instance Show1 f => Show1 (IdentityT f) where
  liftShowsPrec one list level (IdentityT x) = showsUnaryWith (liftShowsPrec one list) "IdentityT" level x

instance (Eq1 f, Eq a) => Eq (IdentityT f a) where (==) = eq1
instance (Ord1 f, Ord a) => Ord (IdentityT f a) where compare = compare1
instance (Read1 f, Read a) => Read (IdentityT f a) where readsPrec = readsPrec1
instance (Show1 f, Show a) => Show (IdentityT f a) where showsPrec = showsPrec1
