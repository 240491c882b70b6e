-- A producer that consumes its own result: the call that is fused is inside the code that fusion copies.
-- prints: [4,4,4,4]
nested :: Int -> [Int]
nested 0 = []
nested n = n : [x + 1 | x <- nested (n - 1)]
main = print (nested 4)
-- ----
-- A consumer that feeds itself from a producer.
-- prints: 26
countdown :: Int -> [Int]
countdown 0 = []
countdown n = n : countdown (n - 1)

restarting :: Int -> [Int] -> Int
restarting total [] = total
restarting total (x : xs) = if x > 6 then restarting total (countdown (x - 2)) else restarting (total + x) xs

main = print (restarting 11 [9])
-- ----
-- Each pair of loops that is merged calls for another, without end.
-- prints: [2,3,5,7,11,13,17,19]
sieve :: [Int] -> [Int]
sieve (p : rest) = p : sieve [n | n <- rest, n `mod` p /= 0]
main = print (take 8 (sieve [2 ..]))
-- ----
-- The producer is only one of the ways to its list.
-- prints: (27,1,3)
upTo :: Int -> Int -> [Int]
upTo low high = if low > high then [] else low : upTo (low + 1) high

total :: Int -> [Int] -> Int
total sofar list = sofar `seq` case list of { [] -> sofar; x : rest -> total (sofar + x) rest }

main = do
  others <- fmap (map length . lines) getContents
  let choose n = total n (if n > 2 then upTo 1 n else others)
  print (choose 6, choose 1, sum (map choose [1, 2]))
