-- Defines the classes from `Semigroup` to `MonadPlus`, and their instances for lists, `Maybe`, `Either`, functions,
-- `Ordering` and small tuples.
--
-- Uses Core, List, Foldable and NonEmpty for folds, and Number and Exception for `stimes`.
--
-- The compiler knows `>>=`, `>>` and `fail`, to which it translates `do`, and the class `Functor`. Derived code also
-- uses `fmap`, `pure` and `<*>`.

infixr 6 <>
infixl 4 <$>, <$, <*>, <*, *>
infixl 3 <|>
infixl 1 >>, >>=
infixr 1 =<<

-- * Classes

class Semigroup a where
  (<>) :: a -> a -> a
  sconcat :: NonEmpty a -> a
  stimes :: Integral n => n -> a -> a
  sconcat parts = foldr1 (<>) parts
  stimes count x
    | count <= 0 = errorWithoutStackTrace "stimes: positive multiplier expected"
    | otherwise = repeated count x

class Semigroup a => Monoid a where
  mempty :: a
  mappend :: a -> a -> a
  mconcat :: [a] -> a
  mappend x y = x <> y
  mconcat parts = foldrList mappend mempty parts

class Functor f where
  fmap :: (a -> b) -> f a -> f b
  (<$) :: a -> f b -> f a
  x <$ old = fmap (const x) old

class Functor f => Applicative f where
  pure :: a -> f a
  (<*>) :: f (a -> b) -> f a -> f b
  liftA2 :: (a -> b -> c) -> f a -> f b -> f c
  (*>) :: f a -> f b -> f b
  (<*) :: f a -> f b -> f a
  functions <*> arguments = liftA2 id functions arguments
  liftA2 f first second = fmap f first <*> second
  first *> second = (id <$ first) <*> second
  first <* second = liftA2 const first second

class Applicative m => Monad m where
  (>>=) :: m a -> (a -> m b) -> m b
  (>>) :: m a -> m b -> m b
  return :: a -> m a
  first >> second = first >>= \_ -> second
  return = pure

class Monad m => MonadFail m where
  fail :: String -> m a

class Applicative f => Alternative f where
  empty :: f a
  (<|>) :: f a -> f a -> f a
  some, many :: f a -> f [a]
  some item = let oneOrMore = liftA2 (:) item (oneOrMore <|> pure []) in oneOrMore
  many item = let anyNumber = liftA2 (:) item anyNumber <|> pure [] in anyNumber

class (Alternative m, Monad m) => MonadPlus m where
  mzero :: m a
  mplus :: m a -> m a -> m a
  mzero = empty
  mplus first second = first <|> second

-- * Functions

(<$>) :: Functor f => (a -> b) -> f a -> f b
f <$> x = fmap f x

(=<<) :: Monad m => (a -> m b) -> m a -> m b
next =<< first = first >>= next

-- Combines a positive number of copies, in a logarithmic number of steps.
repeated :: (Integral n, Semigroup a) => n -> a -> a
repeated count x
  | count == 1 = x
  | otherwise = let doubled = repeated (quot count 2) (x <> x) in if even count then doubled else doubled <> x

stimesMonoid :: (Integral n, Monoid a) => n -> a -> a
stimesMonoid count x = case compare count 0 of
  LT -> errorWithoutStackTrace "stimesMonoid: negative multiplier"
  EQ -> mempty
  GT -> repeated count x

when, unless :: Applicative f => Bool -> f () -> f ()
when condition action = if condition then action else pure ()
unless condition action = if condition then pure () else action

-- * Lists

instance Semigroup [a] where
  (<>) = (++)
  stimes count list = concat (replicate (fromIntegral count) list)
instance Monoid [a] where mempty = []
instance Functor [] where fmap = map
instance Applicative [] where
  pure x = [x]
  fs <*> xs = [f x | f <- fs, x <- xs]
  liftA2 f xs ys = [f x y | x <- xs, y <- ys]
instance Monad [] where xs >>= f = concatMap f xs
instance MonadFail [] where fail _ = []
instance Alternative [] where { empty = []; (<|>) = (++) }
instance MonadPlus []

-- * `Maybe` and `Either`

instance Semigroup a => Semigroup (Maybe a) where
  Just x <> Just y = Just (x <> y)
  first <> second = first <|> second
  stimes count m = if count == 0 then Nothing else fmap (stimes count) m
instance Semigroup a => Monoid (Maybe a) where mempty = Nothing
instance Applicative Maybe where
  pure = Just
  function <*> argument = function >>= \f -> fmap f argument
  first *> second = first >> second
instance Monad Maybe where m >>= f = maybe Nothing f m
instance MonadFail Maybe where fail _ = Nothing
instance Alternative Maybe where
  empty = Nothing
  Nothing <|> second = second
  first <|> _ = first
instance MonadPlus Maybe

instance Semigroup (Either e a) where
  Left _ <> second = second
  first <> _ = first
instance Applicative (Either e) where
  pure = Right
  function <*> argument = function >>= \f -> fmap f argument
  first *> second = first >> second
instance Monad (Either e) where m >>= f = either Left f m

-- * The type of functions

instance Semigroup b => Semigroup (a -> b) where
  f <> g = \x -> f x <> g x
  stimes count f = stimes count . f
instance Monoid b => Monoid (a -> b) where mempty _ = mempty
instance Functor ((->) r) where fmap = (.)
instance Applicative ((->) r) where
  pure = const
  f <*> g = \r -> f r (g r)
instance Monad ((->) r) where m >>= f = \r -> f (m r) r

-- * Unit, `Ordering` and tuples

instance Semigroup () where { _ <> _ = (); stimes _ _ = () }
instance Monoid () where mempty = ()
instance Semigroup Ordering where { (<>) = thenCompare; stimes = stimesMonoid }
instance Monoid Ordering where mempty = EQ

instance (Semigroup a, Semigroup b) => Semigroup (a, b) where
  (a, b) <> (x, y) = (a <> x, b <> y)
  stimes n (a, b) = (stimes n a, stimes n b)
instance (Monoid a, Monoid b) => Monoid (a, b) where mempty = (mempty, mempty)
deriving instance Functor ((,) a)
instance Monoid w => Applicative ((,) w) where
  pure x = (mempty, x)
  (earlier, f) <*> (later, x) = (earlier <> later, f x)
instance Monoid w => Monad ((,) w) where
  (earlier, x) >>= f = case f x of (later, y) -> (earlier <> later, y)

instance (Semigroup a, Semigroup b, Semigroup c) => Semigroup (a, b, c) where
  (a, b, c) <> (x, y, z) = (a <> x, b <> y, c <> z)
  stimes n (a, b, c) = (stimes n a, stimes n b, stimes n c)
instance (Monoid a, Monoid b, Monoid c) => Monoid (a, b, c) where mempty = (mempty, mempty, mempty)
deriving instance Functor ((,,) a b)
instance (Monoid a, Monoid b) => Applicative ((,,) a b) where
  pure x = (mempty, mempty, x)
  (a, b, f) <*> (a', b', x) = (a <> a', b <> b', f x)
instance (Monoid a, Monoid b) => Monad ((,,) a b) where
  (a, b, x) >>= f = case f x of (a', b', y) -> (a <> a', b <> b', y)

instance (Semigroup a, Semigroup b, Semigroup c, Semigroup d) => Semigroup (a, b, c, d) where
  (a, b, c, d) <> (w, x, y, z) = (a <> w, b <> x, c <> y, d <> z)
  stimes n (a, b, c, d) = (stimes n a, stimes n b, stimes n c, stimes n d)
instance (Monoid a, Monoid b, Monoid c, Monoid d) => Monoid (a, b, c, d) where mempty = (mempty, mempty, mempty, mempty)
deriving instance Functor ((,,,) a b c)
instance (Monoid a, Monoid b, Monoid c) => Applicative ((,,,) a b c) where
  pure x = (mempty, mempty, mempty, x)
  (a, b, c, f) <*> (a', b', c', x) = (a <> a', b <> b', c <> c', f x)
instance (Monoid a, Monoid b, Monoid c) => Monad ((,,,) a b c) where
  (a, b, c, x) >>= f = case f x of (a', b', c', y) -> (a <> a', b <> b', c <> c', y)

instance (Semigroup a, Semigroup b, Semigroup c, Semigroup d, Semigroup e) => Semigroup (a, b, c, d, e) where
  (a, b, c, d, e) <> (v, w, x, y, z) = (a <> v, b <> w, c <> x, d <> y, e <> z)
  stimes n (a, b, c, d, e) = (stimes n a, stimes n b, stimes n c, stimes n d, stimes n e)
instance (Monoid a, Monoid b, Monoid c, Monoid d, Monoid e) => Monoid (a, b, c, d, e) where
  mempty = (mempty, mempty, mempty, mempty, mempty)
