module T where

data Tree k v = Tip | Bin (Tree k v) k v (Tree k v)
data Rose a = Rose a (Forest a)
newtype Forest a = Forest [Rose a]

store k v Tip = Bin Tip k v Tip
store k v (Bin l j w r) = case compare k j of
  LT -> Bin (store k v l) j w r
  EQ -> Bin l k v r
  GT -> Bin l j w (store k v r)
foldTree z _ Tip = z
foldTree z f (Bin l k v r) = f (foldTree z f l) k v (foldTree z f r)
keys t = foldTree [] (\l k _ r -> l ++ k : r) t
fromPairs ps = foldr (uncurry store) Tip ps
mapRose f (Rose x kids) = Rose (f x) (mapForest f kids)
mapForest f (Forest ts) = Forest (map (mapRose f) ts)
sumRose (Rose x kids) = x + sumForest kids
sumForest (Forest ts) = sum (map sumRose ts)
sprout f seed = let (x, seeds) = f seed in Rose x (sproutAll f seeds)
sproutAll f seeds = Forest (map (sprout f) seeds)

-- expect: store :: Ord a => a -> b -> Tree a b -> Tree a b
-- expect: foldTree :: a -> (a -> b -> c -> a -> a) -> Tree b c -> a
-- expect: keys :: Tree a b -> [a]
-- expect: fromPairs :: (Foldable a, Ord b) => a (b, c) -> Tree b c
-- expect: mapRose :: (a -> b) -> Rose a -> Rose b
-- expect: mapForest :: (a -> b) -> Forest a -> Forest b
-- expect: sumRose :: Num a => Rose a -> a
-- expect: sumForest :: Num a => Forest a -> a
-- expect: sprout :: (a -> (b, [a])) -> a -> Rose b
-- expect: sproutAll :: (a -> (b, [a])) -> [a] -> Forest b
