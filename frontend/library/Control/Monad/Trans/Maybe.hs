-- Defines `MaybeT`, whose steps may end the computation with no result.
-- Uses Base, Control.Monad.Trans.Except, and the modules of the classes that it has instances of.

module Control.Monad.Trans.Maybe (module Control.Monad.Trans.Maybe) where

import Base
import qualified Control.Monad.Classes as Class
import Control.Monad.Fix
import Control.Monad.Signatures
import Control.Monad.Trans
import Control.Monad.Trans.Except (ExceptT (..))
import Control.Monad.Zip
import Data.Functor.Classes
import Data.Functor.Contravariant.Class

newtype MaybeT m a = MaybeT {runMaybeT :: m (Maybe a)}

instance Functor m => Functor (MaybeT m) where fmap f = mapMaybeT (fmap (fmap f))
instance Contravariant m => Contravariant (MaybeT m) where contramap f = mapMaybeT (contramap (fmap f))
instance Foldable m => Foldable (MaybeT m) where foldMap f m = foldMap (foldMap f) (runMaybeT m)
instance Traversable m => Traversable (MaybeT m) where traverse f m = fmap MaybeT (traverse (traverse f) (runMaybeT m))
instance Monad m => Applicative (MaybeT m) where
  pure x = MaybeT (return (Just x))
  function <*> argument = function >>= \f -> argument >>= \x -> pure (f x)
  first *> second = first >>= \_ -> second
instance Monad m => Monad (MaybeT m) where
  m >>= f = MaybeT $ runMaybeT m >>= \outcome -> case outcome of
    Nothing -> return Nothing
    Just x -> runMaybeT (f x)
instance Monad m => MonadFail (MaybeT m) where fail _ = empty
instance Monad m => Alternative (MaybeT m) where
  empty = MaybeT (return Nothing)
  first <|> second = MaybeT $ runMaybeT first >>= \outcome -> case outcome of
    Nothing -> runMaybeT second
    Just _ -> return outcome
instance Monad m => MonadPlus (MaybeT m)
instance MonadFix m => MonadFix (MaybeT m) where
  mfix f = MaybeT (mfix (\outcome -> runMaybeT (f (maybe missing id outcome))))
    where missing = error "mfix (MaybeT): the computation needs its result, but has none"
instance MonadZip m => MonadZip (MaybeT m) where
  mzipWith f (MaybeT first) (MaybeT second) = MaybeT (mzipWith (liftA2 f) first second)
instance MonadTrans MaybeT where lift m = MaybeT (m >>= \x -> return (Just x))
instance MonadIO m => MonadIO (MaybeT m) where liftIO action = lift (liftIO action)

instance Class.MonadReader r m => Class.MonadReader r (MaybeT m) where
  ask = lift Class.ask
  local change = mapMaybeT (Class.local change)
  reader f = lift (Class.reader f)
instance Class.MonadWriter w m => Class.MonadWriter w (MaybeT m) where
  writer pair = lift (Class.writer pair)
  tell w = lift (Class.tell w)
  listen = liftListen Class.listen
  pass = liftPass Class.pass
instance Class.MonadState s m => Class.MonadState s (MaybeT m) where
  get = lift Class.get
  put s = lift (Class.put s)
  state f = lift (Class.state f)
instance Class.MonadRWS r w s m => Class.MonadRWS r w s (MaybeT m)
instance Class.MonadError e m => Class.MonadError e (MaybeT m) where
  throwError e = lift (Class.throwError e)
  catchError = liftCatch Class.catchError
instance Class.MonadCont m => Class.MonadCont (MaybeT m) where callCC = liftCallCC Class.callCC

-- * Changing computations

mapMaybeT :: (m (Maybe a) -> n (Maybe b)) -> MaybeT m a -> MaybeT n b
mapMaybeT f m = MaybeT (f (runMaybeT m))

maybeToExceptT :: Functor m => e -> MaybeT m a -> ExceptT e m a
maybeToExceptT e m = ExceptT (fmap (maybe (Left e) Right) (runMaybeT m))

exceptToMaybeT :: Functor m => ExceptT e m a -> MaybeT m a
exceptToMaybeT (ExceptT m) = MaybeT (fmap (either (\_ -> Nothing) Just) m)

-- * Lifting the operations of the inner monad

liftCallCC :: CallCC m (Maybe a) (Maybe b) -> CallCC (MaybeT m) a b
liftCallCC inner body = MaybeT (inner (\escape -> runMaybeT (body (\x -> MaybeT (escape (Just x))))))

liftCatch :: Catch e m (Maybe a) -> Catch e (MaybeT m) a
liftCatch inner m handler = MaybeT (inner (runMaybeT m) (\e -> runMaybeT (handler e)))

liftListen :: Monad m => Listen w m (Maybe a) -> Listen w (MaybeT m) a
liftListen inner = mapMaybeT (\m -> inner m >>= \(outcome, w) -> return (fmap (\x -> (x, w)) outcome))

liftPass :: Monad m => Pass w m (Maybe a) -> Pass w (MaybeT m) a
liftPass inner = mapMaybeT (\m -> inner (m >>= split))
  where
    split Nothing = return (Nothing, id)
    split (Just (x, change)) = return (Just x, change)

-- * Comparing, reading and showing

instance Eq1 m => Eq1 (MaybeT m) where liftEq equal (MaybeT x) (MaybeT y) = liftEq (liftEq equal) x y
instance Ord1 m => Ord1 (MaybeT m) where
  liftCompare order (MaybeT x) (MaybeT y) = liftCompare (liftCompare order) x y
instance Read1 m => Read1 (MaybeT m) where
  liftReadsPrec one list =
    readsData (readsUnaryWith (liftReadsPrec (liftReadsPrec one list) (liftReadList one list)) "MaybeT" MaybeT)
instance Show1 m => Show1 (MaybeT m) where
  liftShowsPrec one list level (MaybeT m) =
    showsUnaryWith (liftShowsPrec (liftShowsPrec one list) (liftShowList one list)) "MaybeT" level m

instance (Eq1 m, Eq a) => Eq (MaybeT m a) where (==) = eq1
instance (Ord1 m, Ord a) => Ord (MaybeT m a) where compare = compare1
instance (Read1 m, Read a) => Read (MaybeT m a) where readsPrec = readsPrec1
instance (Show1 m, Show a) => Show (MaybeT m a) where showsPrec = showsPrec1
