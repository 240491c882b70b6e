-- Defines `ExceptT`, whose steps may end the computation with an exception.
-- Uses Base, Data.Functor.Identity, and the modules of the classes that it has instances of.

module Control.Monad.Trans.Except (module Control.Monad.Trans.Except) where

import Base
import qualified Control.Monad.Classes as Class
import Control.Monad.Fix
import Control.Monad.Signatures
import Control.Monad.Trans
import Control.Monad.Zip
import Data.Functor.Classes
import Data.Functor.Contravariant.Class
import Data.Functor.Identity

newtype ExceptT e m a = ExceptT (m (Either e a))

type Except e = ExceptT e Identity

instance Functor m => Functor (ExceptT e m) where fmap f = mapExceptT (fmap (fmap f))
instance Contravariant m => Contravariant (ExceptT e m) where contramap f = mapExceptT (contramap (fmap f))
instance Foldable m => Foldable (ExceptT e m) where foldMap f m = foldMap (foldMap f) (runExceptT m)
instance Traversable m => Traversable (ExceptT e m) where
  traverse f m = fmap ExceptT (traverse (traverse f) (runExceptT m))
instance Monad m => Applicative (ExceptT e m) where
  pure x = except (Right x)
  function <*> argument = function >>= \f -> argument >>= \x -> pure (f x)
  first *> second = first >>= \_ -> second
instance Monad m => Monad (ExceptT e m) where
  m >>= f = ExceptT $ runExceptT m >>= \outcome -> case outcome of
    Left e -> return (Left e)
    Right x -> runExceptT (f x)
instance MonadFail m => MonadFail (ExceptT e m) where fail message = ExceptT (fail message)
instance (Monad m, Monoid e) => Alternative (ExceptT e m) where
  empty = throwE mempty
  first <|> second = catchE first (\e -> withExceptT (mappend e) second)
instance (Monad m, Monoid e) => MonadPlus (ExceptT e m)
instance MonadFix m => MonadFix (ExceptT e m) where
  mfix f = ExceptT (mfix (\outcome -> runExceptT (f (either thrown id outcome))))
    where thrown _ = error "mfix (ExceptT): the computation needs its result, but throws an exception"
instance MonadZip m => MonadZip (ExceptT e m) where
  mzipWith f (ExceptT first) (ExceptT second) = ExceptT (mzipWith (liftA2 f) first second)
instance MonadTrans (ExceptT e) where lift m = ExceptT (m >>= \x -> return (Right x))
instance MonadIO m => MonadIO (ExceptT e m) where liftIO action = lift (liftIO action)

instance Monad m => Class.MonadError e (ExceptT e m) where
  throwError = throwE
  catchError = catchE
instance Class.MonadReader r m => Class.MonadReader r (ExceptT e m) where
  ask = lift Class.ask
  local change = mapExceptT (Class.local change)
  reader f = lift (Class.reader f)
instance Class.MonadWriter w m => Class.MonadWriter w (ExceptT e m) where
  writer pair = lift (Class.writer pair)
  tell w = lift (Class.tell w)
  listen = liftListen Class.listen
  pass = liftPass Class.pass
instance Class.MonadState s m => Class.MonadState s (ExceptT e m) where
  get = lift Class.get
  put s = lift (Class.put s)
  state f = lift (Class.state f)
instance Class.MonadRWS r w s m => Class.MonadRWS r w s (ExceptT e m)
instance Class.MonadCont m => Class.MonadCont (ExceptT e m) where callCC = liftCallCC Class.callCC

-- * Operations

except :: Monad m => Either e a -> ExceptT e m a
except outcome = ExceptT (return outcome)

throwE :: Monad m => e -> ExceptT e m a
throwE e = except (Left e)

catchE :: Monad m => ExceptT e m a -> (e -> ExceptT e' m a) -> ExceptT e' m a
catchE m handler = ExceptT $ runExceptT m >>= \outcome -> case outcome of
  Left e -> runExceptT (handler e)
  Right x -> return (Right x)

-- * Running and changing computations

runExceptT :: ExceptT e m a -> m (Either e a)
runExceptT (ExceptT m) = m

mapExceptT :: (m (Either e a) -> n (Either e' b)) -> ExceptT e m a -> ExceptT e' n b
mapExceptT f m = ExceptT (f (runExceptT m))

withExceptT :: Functor m => (e -> e') -> ExceptT e m a -> ExceptT e' m a
withExceptT change = mapExceptT (fmap (either (Left . change) Right))

runExcept :: Except e a -> Either e a
runExcept m = runIdentity (runExceptT m)

mapExcept :: (Either e a -> Either e' b) -> Except e a -> Except e' b
mapExcept f = mapExceptT (fmap f)

withExcept :: (e -> e') -> Except e a -> Except e' a
withExcept = withExceptT

-- * Lifting the operations of the inner monad

liftCallCC :: CallCC m (Either e a) (Either e b) -> CallCC (ExceptT e m) a b
liftCallCC inner body = ExceptT (inner (\escape -> runExceptT (body (\x -> ExceptT (escape (Right x))))))

liftListen :: Monad m => Listen w m (Either e a) -> Listen w (ExceptT e m) a
liftListen inner = mapExceptT (\m -> inner m >>= \(outcome, w) -> return (fmap (\x -> (x, w)) outcome))

liftPass :: Monad m => Pass w m (Either e a) -> Pass w (ExceptT e m) a
liftPass inner = mapExceptT (\m -> inner (m >>= split))
  where
    split (Left e) = return (Left e, id)
    split (Right (x, change)) = return (Right x, change)

-- * Comparing, reading and showing

instance (Eq e, Eq1 m) => Eq1 (ExceptT e m) where liftEq equal (ExceptT x) (ExceptT y) = liftEq (liftEq equal) x y
instance (Ord e, Ord1 m) => Ord1 (ExceptT e m) where
  liftCompare order (ExceptT x) (ExceptT y) = liftCompare (liftCompare order) x y
instance (Read e, Read1 m) => Read1 (ExceptT e m) where
  liftReadsPrec one list =
    readsData (readsUnaryWith (liftReadsPrec (liftReadsPrec one list) (liftReadList one list)) "ExceptT" ExceptT)
instance (Show e, Show1 m) => Show1 (ExceptT e m) where
  liftShowsPrec one list level (ExceptT m) =
    showsUnaryWith (liftShowsPrec (liftShowsPrec one list) (liftShowList one list)) "ExceptT" level m

instance (Eq e, Eq1 m, Eq a) => Eq (ExceptT e m a) where (==) = eq1
instance (Ord e, Ord1 m, Ord a) => Ord (ExceptT e m a) where compare = compare1
instance (Read e, Read1 m, Read a) => Read (ExceptT e m a) where readsPrec = readsPrec1
instance (Show e, Show1 m, Show a) => Show (ExceptT e m a) where showsPrec = showsPrec1
