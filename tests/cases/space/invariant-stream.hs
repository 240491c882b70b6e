-- Each round reads the same endless list, which a cache must not keep.
-- heap: 48M
-- slow: it allocates far more than the heap holds
-- prints: [3000001,3000002,3000003,3000004]
merge :: [Int] -> [Int] -> [Int]
merge (x : xs) ys = x : merge ys xs

position :: Int -> [Int] -> Int
position wanted (x : rest) = if x == wanted then x else position wanted rest

main = print [position (3000000 + n) (merge [0, 2 ..] [1, 3 ..]) | n <- [1 .. 4]]
