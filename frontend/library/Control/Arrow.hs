-- Defines the classes of arrows, and their instances for functions and for `Kleisli`.
-- Uses Base, Control.Category and Control.Monad.Fix.

module Control.Arrow (module Control.Arrow, (>>>), (<<<)) where

import Base
import Control.Category (Category, (>>>), (<<<))
-- This brings the methods `id` and `.` into scope for the instance of `Kleisli`, without a clash with those of Base.
import qualified Control.Category
import Control.Monad.Fix

infixr 5 <+>
infixr 3 ***, &&&
infixr 2 +++, |||
infixr 1 ^>>, >>^, ^<<, <<^

class Category a => Arrow a where
  arr :: (b -> c) -> a b c
  first :: a b c -> a (b, d) (c, d)
  second :: a b c -> a (d, b) (d, c)
  (***) :: a b c -> a d e -> a (b, d) (c, e)
  (&&&) :: a b c -> a b d -> a b (c, d)
  first f = f *** returnA
  second f = returnA *** f
  f *** g = first f >>> arr exchange >>> first g >>> arr exchange where exchange pair = (snd pair, fst pair)
  f &&& g = arr (\x -> (x, x)) >>> f *** g

class Arrow a => ArrowChoice a where
  left :: a b c -> a (Either b d) (Either c d)
  right :: a b c -> a (Either d b) (Either d c)
  (+++) :: a b c -> a d e -> a (Either b d) (Either c e)
  (|||) :: a b d -> a c d -> a (Either b c) d
  left f = f +++ returnA
  right f = returnA +++ f
  f +++ g = left f >>> arr exchange >>> left g >>> arr exchange where exchange side = either Right Left side
  f ||| g = f +++ g >>> arr (either id id)

class Arrow a => ArrowZero a where
  zeroArrow :: a b c

class ArrowZero a => ArrowPlus a where
  (<+>) :: a b c -> a b c -> a b c

class Arrow a => ArrowApply a where
  app :: a (a b c, b) c

class Arrow a => ArrowLoop a where
  loop :: a (b, d) (c, d) -> a b c

-- Defines `left` for an arrow that has `app`, by choosing an arrow for each input and then running it.
leftApp :: ArrowApply a => a b c -> a (Either b d) (Either c d)
leftApp f = arr (\input -> (either onLeft onRight input, ())) >>> app
  where
    onLeft x = const x ^>> f >>^ Left
    onRight y = arr (const (Right y))

returnA :: Arrow a => a b b
returnA = arr id

(^>>) :: Arrow a => (b -> c) -> a c d -> a b d
f ^>> next = arr f >>> next

(>>^) :: Arrow a => a b c -> (c -> d) -> a b d
before >>^ f = before >>> arr f

(^<<) :: Arrow a => (c -> d) -> a b c -> a b d
(^<<) = flip (>>^)

(<<^) :: Arrow a => a c d -> (b -> c) -> a b d
(<<^) = flip (^>>)

-- * Functions

instance Arrow (->) where
  arr f = f
  (f *** g) pair = (f (fst pair), g (snd pair))

instance ArrowChoice (->) where f +++ g = either (Left . f) (Right . g)
instance ArrowApply (->) where app (f, x) = f x
instance ArrowLoop (->) where loop f x = fst (fix (\result -> f (x, snd result)))

-- * The arrow of a monad

newtype Kleisli m a b = Kleisli {runKleisli :: a -> m b}

instance Functor m => Functor (Kleisli m a) where fmap f (Kleisli g) = Kleisli (fmap f . g)
instance Applicative m => Applicative (Kleisli m a) where
  pure x = Kleisli (\_ -> pure x)
  Kleisli f <*> Kleisli g = Kleisli (\x -> f x <*> g x)
instance Monad m => Monad (Kleisli m a) where
  Kleisli f >>= next = Kleisli (\x -> f x >>= \y -> runKleisli (next y) x)
instance Alternative m => Alternative (Kleisli m a) where
  empty = Kleisli (\_ -> empty)
  Kleisli f <|> Kleisli g = Kleisli (\x -> f x <|> g x)
instance MonadPlus m => MonadPlus (Kleisli m a) where
  mzero = zeroArrow
  mplus = (<+>)

instance Monad m => Category (Kleisli m) where
  id = Kleisli return
  after . before = Kleisli (\x -> runKleisli before x >>= runKleisli after)

instance Monad m => Arrow (Kleisli m) where
  arr f = Kleisli (return . f)
  first f = Kleisli (\pair -> fmap (\y -> (y, snd pair)) (runKleisli f (fst pair)))

instance Monad m => ArrowChoice (Kleisli m) where
  f +++ g = Kleisli (either (fmap Left . runKleisli f) (fmap Right . runKleisli g))

instance MonadPlus m => ArrowZero (Kleisli m) where zeroArrow = Kleisli (\_ -> mzero)
instance MonadPlus m => ArrowPlus (Kleisli m) where Kleisli f <+> Kleisli g = Kleisli (\x -> mplus (f x) (g x))
instance Monad m => ArrowApply (Kleisli m) where app = Kleisli (\(Kleisli f, x) -> f x)
instance MonadFix m => ArrowLoop (Kleisli m) where
  loop (Kleisli f) = Kleisli (\x -> fmap fst (mfix (\result -> f (x, snd result))))

-- * The monad of an arrow

newtype ArrowMonad a b = ArrowMonad (a () b)

instance Arrow a => Functor (ArrowMonad a) where fmap f (ArrowMonad m) = ArrowMonad (m >>^ f)
instance Arrow a => Applicative (ArrowMonad a) where
  pure x = ArrowMonad (arr (const x))
  ArrowMonad f <*> ArrowMonad x = ArrowMonad (f &&& x >>^ uncurry ($))
instance ArrowApply a => Monad (ArrowMonad a) where
  ArrowMonad m >>= next = ArrowMonad (m >>> arr (\x -> case next x of ArrowMonad rest -> (rest, ())) >>> app)
instance ArrowPlus a => Alternative (ArrowMonad a) where
  empty = ArrowMonad zeroArrow
  ArrowMonad x <|> ArrowMonad y = ArrowMonad (x <+> y)
instance (ArrowApply a, ArrowPlus a) => MonadPlus (ArrowMonad a)
