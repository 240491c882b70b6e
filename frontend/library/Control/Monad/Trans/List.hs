-- Defines the deprecated `ListT`, whose steps have any number of results. It obeys the monad laws only if the order of
-- effects in the inner monad does not matter.
-- Uses Base, and the modules of the classes that it has instances of.

module Control.Monad.Trans.List (module Control.Monad.Trans.List) where

import Base
import qualified Control.Monad.Classes as Class
import Control.Monad.Fix
import Control.Monad.Signatures
import Control.Monad.Trans
import Control.Monad.Zip
import Data.Functor.Classes
import Data.Functor.Contravariant.Class

newtype ListT m a = ListT {runListT :: m [a]}

instance Functor m => Functor (ListT m) where fmap f = mapListT (fmap (map f))
instance Contravariant m => Contravariant (ListT m) where contramap f = mapListT (contramap (map f))
instance Foldable m => Foldable (ListT m) where foldMap f m = foldMap (foldMap f) (runListT m)
instance Traversable m => Traversable (ListT m) where traverse f m = fmap ListT (traverse (traverse f) (runListT m))
instance Applicative m => Applicative (ListT m) where
  pure x = ListT (pure [x])
  ListT functions <*> ListT arguments = ListT (liftA2 (<*>) functions arguments)
instance Monad m => Monad (ListT m) where
  m >>= f = ListT (runListT m >>= \xs -> fmap concat (mapM (\x -> runListT (f x)) xs))
instance Monad m => MonadFail (ListT m) where fail _ = empty
instance Applicative m => Alternative (ListT m) where
  empty = ListT (pure [])
  ListT first <|> ListT second = ListT (liftA2 (++) first second)
instance Monad m => MonadPlus (ListT m)
-- The first result is the fixed point of the first results of `f`, and the rest come from its other results in turn.
instance MonadFix m => MonadFix (ListT m) where
  mfix f = ListT $ mfix (\results -> runListT (f (head results))) >>= \results -> case results of
    [] -> return []
    first : _ -> fmap (first :) (runListT (mfix (\x -> mapListT (fmap tail) (f x))))
instance MonadZip m => MonadZip (ListT m) where
  mzipWith f (ListT first) (ListT second) = ListT (mzipWith (zipWith f) first second)
instance MonadTrans ListT where lift m = ListT (m >>= \x -> return [x])
instance MonadIO m => MonadIO (ListT m) where liftIO action = lift (liftIO action)

instance Class.MonadReader r m => Class.MonadReader r (ListT m) where
  ask = lift Class.ask
  local change = mapListT (Class.local change)
  reader f = lift (Class.reader f)
instance Class.MonadState s m => Class.MonadState s (ListT m) where
  get = lift Class.get
  put s = lift (Class.put s)
  state f = lift (Class.state f)
instance Class.MonadError e m => Class.MonadError e (ListT m) where
  throwError e = lift (Class.throwError e)
  catchError = liftCatch Class.catchError
instance Class.MonadCont m => Class.MonadCont (ListT m) where callCC = liftCallCC Class.callCC

mapListT :: (m [a] -> n [b]) -> ListT m a -> ListT n b
mapListT f m = ListT (f (runListT m))

-- * Lifting the operations of the inner monad

liftCallCC :: CallCC m [a] [b] -> CallCC (ListT m) a b
liftCallCC inner body = ListT (inner (\escape -> runListT (body (\x -> ListT (escape [x])))))

liftCatch :: Catch e m [a] -> Catch e (ListT m) a
liftCatch inner m handler = ListT (inner (runListT m) (\e -> runListT (handler e)))

-- * Comparing, reading and showing

instance Eq1 m => Eq1 (ListT m) where liftEq equal (ListT x) (ListT y) = liftEq (liftEq equal) x y
instance Ord1 m => Ord1 (ListT m) where
  liftCompare order (ListT x) (ListT y) = liftCompare (liftCompare order) x y
instance Read1 m => Read1 (ListT m) where
  liftReadsPrec one list =
    readsData (readsUnaryWith (liftReadsPrec (liftReadsPrec one list) (liftReadList one list)) "ListT" ListT)
instance Show1 m => Show1 (ListT m) where
  liftShowsPrec one list level (ListT m) =
    showsUnaryWith (liftShowsPrec (liftShowsPrec one list) (liftShowList one list)) "ListT" level m

instance (Eq1 m, Eq a) => Eq (ListT m a) where (==) = eq1
instance (Ord1 m, Ord a) => Ord (ListT m a) where compare = compare1
instance (Read1 m, Read a) => Read (ListT m a) where readsPrec = readsPrec1
instance (Show1 m, Show a) => Show (ListT m a) where showsPrec = showsPrec1
