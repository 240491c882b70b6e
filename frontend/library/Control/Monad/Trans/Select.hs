-- Defines `SelectT`, whose steps choose a result by how the rest of the computation ranks it. See Escardó and Oliva,
-- "Selection Functions, Bar Recursion and Backward Induction".
-- Uses Base, Control.Monad.Trans, Control.Monad.Trans.Cont and Data.Functor.Identity.

module Control.Monad.Trans.Select (module Control.Monad.Trans.Select) where

import Base
import Control.Monad.Trans
import Control.Monad.Trans.Cont (ContT (..))
import Data.Functor.Identity

newtype SelectT r m a = SelectT ((a -> m r) -> m a)

type Select r = SelectT r Identity

instance Functor m => Functor (SelectT r m) where
  fmap f m = SelectT (\rank -> fmap f (runSelectT m (\x -> rank (f x))))
instance Monad m => Applicative (SelectT r m) where
  pure x = SelectT (\_ -> return x)
  function <*> argument = function >>= \f -> fmap f argument
  first *> second = first >>= \_ -> second
instance Monad m => Monad (SelectT r m) where
  m >>= f = SelectT $ \rank ->
    let finish x = runSelectT (f x) rank in runSelectT m (\x -> finish x >>= rank) >>= finish
instance MonadFail m => MonadFail (SelectT r m) where fail message = lift (fail message)
instance MonadPlus m => Alternative (SelectT r m) where
  empty = lift mzero
  first <|> second = SelectT (\rank -> mplus (runSelectT first rank) (runSelectT second rank))
instance MonadPlus m => MonadPlus (SelectT r m)
instance MonadTrans (SelectT r) where lift m = SelectT (\_ -> m)
instance MonadIO m => MonadIO (SelectT r m) where liftIO action = lift (liftIO action)

select :: ((a -> r) -> a) -> Select r a
select choose = SelectT (\rank -> Identity (choose (\x -> runIdentity (rank x))))

runSelectT :: SelectT r m a -> (a -> m r) -> m a
runSelectT (SelectT choose) = choose

mapSelectT :: (m a -> m a) -> SelectT r m a -> SelectT r m a
mapSelectT f m = SelectT (\rank -> f (runSelectT m rank))

runSelect :: Select r a -> (a -> r) -> a
runSelect m rank = runIdentity (runSelectT m (\x -> Identity (rank x)))

mapSelect :: (a -> a) -> Select r a -> Select r a
mapSelect f = mapSelectT (fmap f)

selectToContT, selectToCont :: Monad m => SelectT r m a -> ContT r m a
selectToContT m = ContT (\next -> runSelectT m next >>= next)
selectToCont = selectToContT
