-- Each round reads the same endless list, which a floated thunk must not keep.
-- heap: 48M
-- slow: it allocates far more than the heap holds
-- prints: [3000001,3000002,3000003,3000004]
merge :: [Int] -> [Int] -> [Int]
merge (x : xs) ys = x : merge ys xs

position :: Int -> [Int] -> Int
position wanted (x : rest) = if x == wanted then x else position wanted rest

main = print [position (3000000 + n) (merge [0, 2 ..] [1, 3 ..]) | n <- [1 .. 4]]
-- ----
-- This list is costly enough to be floated, and a major collection must let go of it.
-- heap: 48M
-- slow: it allocates far more than the heap holds
-- prints: [3000001,3000002,3000004,3000004]
{-# NOINLINE firstFrom #-}
firstFrom :: Int -> [Int] -> Int
firstFrom wanted list = head (dropWhile (< wanted) list)

sparse :: Int -> [Int]
sparse n = if n `mod` 3 == 0 then sparse (n + 1) else n : sparse (n + 1)

main = print [firstFrom (3000000 + n) (sparse 0) | n <- [1 .. 4]]
