-- Defines the deprecated `ErrorT`. It is `ExceptT`, apart from `fail` and choice, which use the class `Error`.
-- Uses Base, Control.Monad.Trans.Except, and the modules of the classes that it has instances of.

module Control.Monad.Trans.Error (module Control.Monad.Trans.Error, Error (..), ErrorList (..)) where

import Base
import qualified Control.Monad.Classes as Class
import Control.Monad.Error.Message
import Control.Monad.Fix
import Control.Monad.Signatures
import Control.Monad.Trans
import qualified Control.Monad.Trans.Except as Except
import Data.Functor.Classes
import Data.Functor.Contravariant.Class

newtype ErrorT e m a = ErrorT {runErrorT :: m (Either e a)}

_toExcept :: ErrorT e m a -> Except.ExceptT e m a
_toExcept m = Except.ExceptT (runErrorT m)

_fromExcept :: Except.ExceptT e m a -> ErrorT e m a
_fromExcept m = ErrorT (Except.runExceptT m)

instance Functor m => Functor (ErrorT e m) where fmap f m = _fromExcept (fmap f (_toExcept m))
instance Contravariant m => Contravariant (ErrorT e m) where contramap f = mapErrorT (contramap (fmap f))
instance Foldable m => Foldable (ErrorT e m) where foldMap f m = foldMap f (_toExcept m)
instance Traversable m => Traversable (ErrorT e m) where traverse f m = fmap _fromExcept (traverse f (_toExcept m))
instance Monad m => Applicative (ErrorT e m) where
  pure x = _fromExcept (pure x)
  function <*> argument = _fromExcept (_toExcept function <*> _toExcept argument)
  first *> second = _fromExcept (_toExcept first *> _toExcept second)
instance (Monad m, Error e) => Monad (ErrorT e m) where m >>= f = _fromExcept (_toExcept m >>= \x -> _toExcept (f x))
instance (Monad m, Error e) => MonadFail (ErrorT e m) where fail message = throwError (strMsg message)
instance (Monad m, Error e) => Alternative (ErrorT e m) where
  empty = throwError noMsg
  first <|> second = catchError first (\_ -> second)
instance (Monad m, Error e) => MonadPlus (ErrorT e m)
instance (MonadFix m, Error e) => MonadFix (ErrorT e m) where mfix f = _fromExcept (mfix (\x -> _toExcept (f x)))
instance MonadTrans (ErrorT e) where lift m = _fromExcept (lift m)
instance (Error e, MonadIO m) => MonadIO (ErrorT e m) where liftIO action = lift (liftIO action)

instance (Monad m, Error e) => Class.MonadError e (ErrorT e m) where
  throwError = throwError
  catchError = catchError
instance (Error e, Class.MonadReader r m) => Class.MonadReader r (ErrorT e m) where
  ask = lift Class.ask
  local change = mapErrorT (Class.local change)
  reader f = lift (Class.reader f)
instance (Error e, Class.MonadWriter w m) => Class.MonadWriter w (ErrorT e m) where
  writer pair = lift (Class.writer pair)
  tell w = lift (Class.tell w)
  listen = liftListen Class.listen
  pass = liftPass Class.pass
instance (Error e, Class.MonadState s m) => Class.MonadState s (ErrorT e m) where
  get = lift Class.get
  put s = lift (Class.put s)
  state f = lift (Class.state f)
instance (Error e, Class.MonadRWS r w s m) => Class.MonadRWS r w s (ErrorT e m)
instance (Error e, Class.MonadCont m) => Class.MonadCont (ErrorT e m) where callCC = liftCallCC Class.callCC

-- * Operations

throwError :: Monad m => e -> ErrorT e m a
throwError e = _fromExcept (Except.throwE e)

catchError :: Monad m => ErrorT e m a -> (e -> ErrorT e m a) -> ErrorT e m a
catchError m handler = _fromExcept (Except.catchE (_toExcept m) (\e -> _toExcept (handler e)))

mapErrorT :: (m (Either e a) -> n (Either e' b)) -> ErrorT e m a -> ErrorT e' n b
mapErrorT f m = ErrorT (f (runErrorT m))

-- * Lifting the operations of the inner monad

liftCallCC :: CallCC m (Either e a) (Either e b) -> CallCC (ErrorT e m) a b
liftCallCC inner body = _fromExcept (Except.liftCallCC inner (\escape -> _toExcept (body (_fromExcept . escape))))

liftListen :: Monad m => Listen w m (Either e a) -> Listen w (ErrorT e m) a
liftListen inner m = _fromExcept (Except.liftListen inner (_toExcept m))

liftPass :: Monad m => Pass w m (Either e a) -> Pass w (ErrorT e m) a
liftPass inner m = _fromExcept (Except.liftPass inner (_toExcept m))

-- * Comparing, reading and showing

instance (Eq e, Eq1 m) => Eq1 (ErrorT e m) where liftEq equal (ErrorT x) (ErrorT y) = liftEq (liftEq equal) x y
instance (Ord e, Ord1 m) => Ord1 (ErrorT e m) where
  liftCompare order (ErrorT x) (ErrorT y) = liftCompare (liftCompare order) x y
instance (Read e, Read1 m) => Read1 (ErrorT e m) where
  liftReadsPrec one list =
    readsData (readsUnaryWith (liftReadsPrec (liftReadsPrec one list) (liftReadList one list)) "ErrorT" ErrorT)
instance (Show e, Show1 m) => Show1 (ErrorT e m) where
  liftShowsPrec one list level (ErrorT m) =
    showsUnaryWith (liftShowsPrec (liftShowsPrec one list) (liftShowList one list)) "ErrorT" level m

instance (Eq e, Eq1 m, Eq a) => Eq (ErrorT e m a) where (==) = eq1
instance (Ord e, Ord1 m, Ord a) => Ord (ErrorT e m a) where compare = compare1
instance (Read e, Read1 m, Read a) => Read (ErrorT e m a) where readsPrec = readsPrec1
instance (Show e, Show1 m, Show a) => Show (ErrorT e m a) where showsPrec = showsPrec1
