-- Defines the applicative functors behind the accumulating maps of Data.Traversable and Data.Bitraversable.

-- This applicative functor passes a state from left to right.
newtype Threaded s a = Threaded {threaded :: s -> (s, a)}

instance Functor (Threaded s) where
  fmap f (Threaded step) = Threaded (\before -> let (after, x) = step before in (after, f x))
instance Applicative (Threaded s) where
  pure x = Threaded (\state -> (state, x))
  Threaded left <*> Threaded right = Threaded $ \before ->
    let { (between, f) = left before; (after, x) = right between } in (after, f x)

-- This one passes the state from right to left.
newtype Backwards s a = Backwards {backwards :: Threaded s a} deriving Functor

instance Applicative (Backwards s) where
  pure x = Backwards (pure x)
  Backwards function <*> Backwards argument = Backwards (liftA2 (flip ($)) argument function)

accumulating :: (s -> a -> (s, b)) -> a -> Threaded s b
accumulating step x = Threaded (`step` x)
