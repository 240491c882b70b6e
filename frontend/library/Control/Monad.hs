-- Defines the functions that work in any monad or applicative functor, such as `forever`, `foldM` and `replicateM`.
-- Uses Base, Data.Foldable, Data.Functor and Data.Traversable, and exports some names from each.

module Control.Monad
  ( module Control.Monad, Functor (..), Monad (..), MonadFail (..), MonadPlus (..), (<$>), (=<<), when, unless
  , mapM, mapM_, sequence, sequence_, forM, forM_, msum, void
  ) where

import Base
import Data.Foldable
import Data.Functor
import Data.Traversable

infixl 4 <$!>
infixr 1 >=>, <=<

(>=>) :: Monad m => (a -> m b) -> (b -> m c) -> a -> m c
first >=> second = \x -> first x >>= second

(<=<) :: Monad m => (b -> m c) -> (a -> m b) -> a -> m c
second <=< first = first >=> second

forever :: Applicative f => f a -> f b
forever action = let looped = action *> looped in looped

join :: Monad m => m (m a) -> m a
join outer = outer >>= id

guard :: Alternative f => Bool -> f ()
guard condition = if condition then pure () else empty

mfilter :: MonadPlus m => (a -> Bool) -> m a -> m a
mfilter wanted action = action >>= \x -> if wanted x then return x else mzero

-- * Lists and repetition

filterM :: Applicative f => (a -> f Bool) -> [a] -> f [a]
filterM wanted list = foldr (\x -> liftA2 (\keep rest -> if keep then x : rest else rest) (wanted x)) (pure []) list

mapAndUnzipM :: Applicative f => (a -> f (b, c)) -> [a] -> f ([b], [c])
mapAndUnzipM f list = fmap unzip (traverse f list)

zipWithM :: Applicative f => (a -> b -> f c) -> [a] -> [b] -> f [c]
zipWithM f lefts rights = sequenceA (zipWith f lefts rights)

zipWithM_ :: Applicative f => (a -> b -> f c) -> [a] -> [b] -> f ()
zipWithM_ f lefts rights = sequenceA_ (zipWith f lefts rights)

foldM :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m b
foldM = foldlM

foldM_ :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m ()
foldM_ f start items = foldlM f start items >> return ()

replicateM :: Applicative f => Int -> f a -> f [a]
replicateM count action = go count where go n = if n <= 0 then pure [] else liftA2 (:) action (go (n - 1))

replicateM_ :: Applicative f => Int -> f a -> f ()
replicateM_ count action = go count where go n = if n <= 0 then pure () else action *> go (n - 1)

-- * Lifting functions

liftM, (<$!>) :: Monad m => (a -> b) -> m a -> m b
liftM f action = action >>= \x -> return (f x)
f <$!> action = action >>= \x -> return $! f x

liftM2 :: Monad m => (a -> b -> c) -> m a -> m b -> m c
liftM2 f first second = first >>= \x -> liftM (f x) second

liftM3 :: Monad m => (a -> b -> c -> d) -> m a -> m b -> m c -> m d
liftM3 f first second third = first >>= \x -> liftM2 (f x) second third

liftM4 :: Monad m => (a -> b -> c -> d -> e) -> m a -> m b -> m c -> m d -> m e
liftM4 f first second third fourth = first >>= \x -> liftM3 (f x) second third fourth

liftM5 :: Monad m => (a -> b -> c -> d -> e -> f) -> m a -> m b -> m c -> m d -> m e -> m f
liftM5 f first second third fourth fifth = first >>= \x -> liftM4 (f x) second third fourth fifth

ap :: Monad m => m (a -> b) -> m a -> m b
ap function action = function >>= \f -> liftM f action
