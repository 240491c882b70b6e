-- Defines the tactics of a merge that make values. This file is part of both Data.Map.Merge.Lazy and
-- Data.Map.Merge.Strict.
-- Uses the imports of those modules, and their `_keep`, which keeps a value either lazily or strictly.

mapMissing :: Applicative f => (k -> x -> y) -> WhenMissing f k x y
mapMissing f = traverseMissing (\k x -> pure (f k x))

mapMaybeMissing :: Applicative f => (k -> x -> Maybe y) -> WhenMissing f k x y
mapMaybeMissing f = traverseMaybeMissing (\k x -> pure (f k x))

traverseMissing :: Applicative f => (k -> x -> f y) -> WhenMissing f k x y
traverseMissing f = WhenMissing VisitEach (\k x -> fmap _keep (f k x))

traverseMaybeMissing :: Applicative f => (k -> x -> f (Maybe y)) -> WhenMissing f k x y
traverseMaybeMissing f = WhenMissing VisitEach (\k x -> fmap (>>= _keep) (f k x))

mapWhenMissing :: Functor f => (a -> b) -> WhenMissing f k x a -> WhenMissing f k x b
mapWhenMissing f (WhenMissing _ each) = WhenMissing VisitEach (\k x -> fmap (>>= _keep . f) (each k x))

zipWithMatched :: Applicative f => (k -> x -> y -> z) -> WhenMatched f k x y z
zipWithMatched f = zipWithAMatched (\k x y -> pure (f k x y))

zipWithMaybeMatched :: Applicative f => (k -> x -> y -> Maybe z) -> WhenMatched f k x y z
zipWithMaybeMatched f = zipWithMaybeAMatched (\k x y -> pure (f k x y))

zipWithAMatched :: Applicative f => (k -> x -> y -> f z) -> WhenMatched f k x y z
zipWithAMatched f = WhenMatched (\k x y -> fmap _keep (f k x y))

mapWhenMatched :: Functor f => (a -> b) -> WhenMatched f k x y a -> WhenMatched f k x y b
mapWhenMatched f (WhenMatched each) = WhenMatched (\k x y -> fmap (>>= _keep . f) (each k x y))
