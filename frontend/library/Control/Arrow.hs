-- Defines the classes `Arrow` and `ArrowChoice`, and their instances for functions and for `Kleisli`.
-- Uses Base and Control.Category.

module Control.Arrow (module Control.Arrow, (>>>), (<<<)) where

import Base
import Control.Category (Category, (>>>), (<<<))
-- This brings the methods `id` and `.` into scope for the instance of `Kleisli`, without a clash with those of Base.
import qualified Control.Category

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

-- * Instances

instance Arrow (->) where
  arr f = f
  (f *** g) pair = (f (fst pair), g (snd pair))

instance ArrowChoice (->) where f +++ g = either (Left . f) (Right . g)

newtype Kleisli m a b = Kleisli {runKleisli :: a -> m b}

instance Monad m => Category (Kleisli m) where
  id = Kleisli return
  after . before = Kleisli (\x -> runKleisli before x >>= runKleisli after)

instance Monad m => Arrow (Kleisli m) where
  arr f = Kleisli (return . f)
  first f = Kleisli (\pair -> fmap (\y -> (y, snd pair)) (runKleisli f (fst pair)))

instance Monad m => ArrowChoice (Kleisli m) where
  f +++ g = Kleisli (either (fmap Left . runKleisli f) (fmap Right . runKleisli g))
