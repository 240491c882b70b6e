-- Each thunk ends by forcing the next, which must not take a frame for each.
-- heap: 48M
-- slow: it allocates far more than the heap holds
-- prints: (True,5000000)
main = print (foldr (\x rest -> x > 0 && rest) True [1 .. 5000000 :: Int], last [1 .. 5000000 :: Int])
