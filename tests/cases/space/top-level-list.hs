-- heap: 48M
-- slow: it allocates far more than the heap holds
naturals :: [Int]
naturals = [1 ..]

main = print (length (takeWhile (< 20000000) naturals))
