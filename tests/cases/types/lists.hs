module T where

merge ([], ys) = ys
merge (xs, []) = xs
merge (x : xs, y : ys)
  | x <= y = x : merge (xs, y : ys)
  | otherwise = y : merge (x : xs, ys)
chunks _ [] = []
chunks n xs = take n xs : chunks n (drop n xs)
adjacent xs = zip xs (tail xs)
runs [] = []
runs (x : xs) = let (same, rest) = span (== x) xs in (x, 1 + length same) : runs rest
powerset [] = [[]]
powerset (x : xs) = [r | s <- powerset xs, r <- [s, x : s]]
keepJust f xs = [y | x <- xs, Just y <- [f x]]
columns rows = foldr (zipWith (:)) (repeat []) rows
wordCount s = length (words s)
numbered xs = zip [0 ..] xs
grow step seed = case step seed of
  Nothing -> []
  Just (x, next) -> x : grow step next

-- expect: merge :: Ord a => ([a], [a]) -> [a]
-- expect: chunks :: Int -> [a] -> [[a]]
-- expect: adjacent :: [a] -> [(a, a)]
-- expect: runs :: Eq a => [a] -> [(a, Int)]
-- expect: powerset :: [a] -> [[a]]
-- expect: keepJust :: (a -> Maybe b) -> [a] -> [b]
-- expect: columns :: Foldable a => a [b] -> [[b]]
-- expect: wordCount :: String -> Int
-- expect: numbered :: (Enum b, Num b) => [a] -> [(b, a)]
-- expect: grow :: (a -> Maybe (b, a)) -> a -> [b]
