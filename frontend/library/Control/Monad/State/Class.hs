-- Defines the class `MonadState`, with `modify` and `gets`.
-- Uses Base.

module Control.Monad.State.Class (module Control.Monad.State.Class) where

import Base

-- An instance defines `state`, or else both `get` and `put`.
class Monad m => MonadState s m | m -> s where
  get :: m s
  put :: s -> m ()
  state :: (s -> (a, s)) -> m a
  get = state (\s -> (s, s))
  put s = state (\_ -> ((), s))
  state f = get >>= \before -> let (x, after) = f before in put after >> return x

modify, modify' :: MonadState s m => (s -> s) -> m ()
modify f = state (\s -> ((), f s))
modify' f = get >>= \s -> put $! f s

gets :: MonadState s m => (s -> a) -> m a
gets f = get >>= \s -> return (f s)
