module T where

substitute f g x = f x (g x)
compose2 f g x y = f (g x y)
onBoth op f x y = f x `op` f y
duplicate f x = f x x
thrice f = f . f . f
fixpoint f = let x = f x in x
rotate3 f a b c = f c a b
cross (f, g) (a, b) = (f a, g b)
pipeline x = foldl (\acc f -> f acc) x
owl = (.) (.)
loop x = loop x

-- expect: substitute :: (a -> b -> c) -> (a -> b) -> a -> c
-- expect: compose2 :: (a -> b) -> (c -> d -> a) -> c -> d -> b
-- expect: onBoth :: (a -> a -> b) -> (c -> a) -> c -> c -> b
-- expect: duplicate :: (a -> a -> b) -> a -> b
-- expect: thrice :: (a -> a) -> a -> a
-- expect: fixpoint :: (a -> a) -> a
-- expect: rotate3 :: (a -> b -> c -> d) -> b -> c -> a -> d
-- expect: cross :: (a -> b, c -> d) -> (a, c) -> (b, d)
-- expect: pipeline :: Foldable b => a -> b (a -> a) -> a
-- expect: owl :: (a -> b -> c) -> a -> (d -> b) -> d -> c
-- expect: loop :: a -> b
