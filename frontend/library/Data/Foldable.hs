-- Defines the searches and the folds with effects that the Prelude does not have.
-- Uses Base, from which it also exports the class `Foldable` and the other folds.

module Data.Foldable
  (module Data.Foldable, Foldable (..), and, or, any, all, notElem, concat, concatMap, mapM_, sequence_) where

import Base

find :: Foldable t => (a -> Bool) -> t a -> Maybe a
find wanted items = foldr (\x later -> if wanted x then Just x else later) Nothing items

maximumBy, minimumBy :: Foldable t => (a -> a -> Ordering) -> t a -> a
maximumBy order items = foldl1 (\best x -> case order best x of { GT -> best; _ -> x }) items
minimumBy order items = foldl1 (\best x -> case order best x of { GT -> x; _ -> best }) items

traverse_ :: (Foldable t, Applicative f) => (a -> f b) -> t a -> f ()
traverse_ f items = foldr (\x rest -> f x *> rest) (pure ()) items

for_ :: (Foldable t, Applicative f) => t a -> (a -> f b) -> f ()
for_ items f = traverse_ f items

forM_ :: (Foldable t, Monad m) => t a -> (a -> m b) -> m ()
forM_ items f = mapM_ f items

sequenceA_ :: (Foldable t, Applicative f) => t (f a) -> f ()
sequenceA_ actions = traverse_ id actions

asum :: (Foldable t, Alternative f) => t (f a) -> f a
asum choices = foldr (<|>) empty choices

msum :: (Foldable t, MonadPlus m) => t (m a) -> m a
msum choices = asum choices

foldlM :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m b
foldlM f start items = go start (toList items)
  where go total rest = case rest of { [] -> return total; x : xs -> f total x >>= \next -> go next xs }

foldrM :: (Foldable t, Monad m) => (a -> b -> m b) -> b -> t a -> m b
foldrM f end items = foldlM (flip f) end (reverse (toList items))
