-- Defines `WriterT` and `Writer`, with their instances and the functions that run them. This file is part of both
-- Control.Monad.Trans.Writer.Lazy and Control.Monad.Trans.Writer.Strict.
-- Uses the imports of those modules, and their `_paired` and `_nested`, which take pairs apart lazily or strictly.

newtype WriterT w m a = WriterT {runWriterT :: m (a, w)}

type Writer w = WriterT w Identity

instance Functor m => Functor (WriterT w m) where fmap f = mapWriterT (fmap (_paired (\x w -> (f x, w))))
instance Contravariant m => Contravariant (WriterT w m) where
  contramap f = mapWriterT (contramap (_paired (\x w -> (f x, w))))
instance Foldable m => Foldable (WriterT w m) where
  foldMap f m = foldMap (\pair -> f (fst pair)) (runWriterT m)
  null m = null (runWriterT m)
  length m = length (runWriterT m)
instance Traversable m => Traversable (WriterT w m) where
  traverse f m = fmap WriterT (traverse (\(x, w) -> fmap (\y -> (y, w)) (f x)) (runWriterT m))
instance (Monoid w, Applicative m) => Applicative (WriterT w m) where
  pure x = WriterT (pure (x, mempty))
  WriterT function <*> WriterT argument = WriterT (liftA2 (_joined id) function argument)
instance (Monoid w, Monad m) => Monad (WriterT w m) where
  m >>= f = WriterT (runWriterT m >>= _paired continue)
    where continue x earlier = runWriterT (f x) >>= _paired (\y later -> return (y, mappend earlier later))
instance (Monoid w, MonadFail m) => MonadFail (WriterT w m) where fail message = WriterT (fail message)
instance (Monoid w, Alternative m) => Alternative (WriterT w m) where
  empty = WriterT empty
  WriterT first <|> WriterT second = WriterT (first <|> second)
instance (Monoid w, MonadPlus m) => MonadPlus (WriterT w m) where
  mzero = WriterT mzero
  mplus (WriterT first) (WriterT second) = WriterT (mplus first second)
instance (Monoid w, MonadFix m) => MonadFix (WriterT w m) where
  mfix f = WriterT (mfix (\pair -> runWriterT (f (fst pair))))
instance (Monoid w, MonadZip m) => MonadZip (WriterT w m) where
  mzipWith f (WriterT first) (WriterT second) = WriterT (mzipWith (_joined f) first second)
instance Monoid w => MonadTrans (WriterT w) where lift m = WriterT (m >>= \x -> return (x, mempty))
instance (Monoid w, MonadIO m) => MonadIO (WriterT w m) where liftIO action = lift (liftIO action)

instance (Monoid w, Monad m) => Class.MonadWriter w (WriterT w m) where
  writer = writer
  listen = listen
  pass = pass
instance (Monoid w, Class.MonadReader r m) => Class.MonadReader r (WriterT w m) where
  ask = lift Class.ask
  local change = mapWriterT (Class.local change)
  reader f = lift (Class.reader f)
instance (Monoid w, Class.MonadState s m) => Class.MonadState s (WriterT w m) where
  get = lift Class.get
  put s = lift (Class.put s)
  state f = lift (Class.state f)
instance (Monoid w, Class.MonadError e m) => Class.MonadError e (WriterT w m) where
  throwError e = lift (Class.throwError e)
  catchError = liftCatch Class.catchError
instance (Monoid w, Class.MonadCont m) => Class.MonadCont (WriterT w m) where callCC = liftCallCC Class.callCC

-- Combines the results of two steps, and appends their output.
_joined :: Monoid w => (a -> b -> c) -> (a, w) -> (b, w) -> (c, w)
_joined f first second = _paired (\x earlier -> _paired (\y later -> (f x y, mappend earlier later)) second) first

-- * Operations

writer :: Monad m => (a, w) -> WriterT w m a
writer pair = WriterT (return pair)

tell :: Monad m => w -> WriterT w m ()
tell w = writer ((), w)

listen :: Monad m => WriterT w m a -> WriterT w m (a, w)
listen = listens id

listens :: Monad m => (w -> b) -> WriterT w m a -> WriterT w m (a, b)
listens view m = WriterT (runWriterT m >>= _paired (\x w -> return ((x, view w), w)))

pass :: Monad m => WriterT w m (a, w -> w) -> WriterT w m a
pass m = WriterT (runWriterT m >>= _nested (\x change w -> return (x, change w)))

censor :: Monad m => (w -> w) -> WriterT w m a -> WriterT w m a
censor change m = WriterT (runWriterT m >>= _paired (\x w -> return (x, change w)))

-- * Running and changing computations

execWriterT :: Monad m => WriterT w m a -> m w
execWriterT m = runWriterT m >>= _paired (\_ w -> return w)

mapWriterT :: (m (a, w) -> n (b, w')) -> WriterT w m a -> WriterT w' n b
mapWriterT f m = WriterT (f (runWriterT m))

runWriter :: Writer w a -> (a, w)
runWriter m = runIdentity (runWriterT m)

execWriter :: Writer w a -> w
execWriter m = snd (runWriter m)

mapWriter :: ((a, w) -> (b, w')) -> Writer w a -> Writer w' b
mapWriter f = mapWriterT (fmap f)

-- * Lifting the operations of the inner monad

liftCallCC :: Monoid w => CallCC m (a, w) (b, w) -> CallCC (WriterT w m) a b
liftCallCC inner body = WriterT (inner (\escape -> runWriterT (body (\x -> WriterT (escape (x, mempty))))))

liftCatch :: Catch e m (a, w) -> Catch e (WriterT w m) a
liftCatch inner m handler = WriterT (inner (runWriterT m) (\e -> runWriterT (handler e)))

-- * Comparing, reading and showing

instance (Eq w, Eq1 m) => Eq1 (WriterT w m) where liftEq equal (WriterT x) (WriterT y) = liftEq (liftEq2 equal (==)) x y
instance (Ord w, Ord1 m) => Ord1 (WriterT w m) where
  liftCompare order (WriterT x) (WriterT y) = liftCompare (liftCompare2 order compare) x y
instance (Read w, Read1 m) => Read1 (WriterT w m) where
  liftReadsPrec one list = readsData (readsUnaryWith (liftReadsPrec pair pairs) "WriterT" WriterT)
    where
      pair = liftReadsPrec2 one list readsPrec readList
      pairs = liftReadList2 one list readsPrec readList
instance (Show w, Show1 m) => Show1 (WriterT w m) where
  liftShowsPrec one list level (WriterT m) = showsUnaryWith (liftShowsPrec pair pairs) "WriterT" level m
    where
      pair = liftShowsPrec2 one list showsPrec showList
      pairs = liftShowList2 one list showsPrec showList

instance (Eq w, Eq1 m, Eq a) => Eq (WriterT w m a) where (==) = eq1
instance (Ord w, Ord1 m, Ord a) => Ord (WriterT w m a) where compare = compare1
instance (Read w, Read1 m, Read a) => Read (WriterT w m a) where readsPrec = readsPrec1
instance (Show w, Show1 m, Show a) => Show (WriterT w m a) where showsPrec = showsPrec1
