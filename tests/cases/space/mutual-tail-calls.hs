-- heap: 48M
-- slow: it allocates far more than the heap holds
ping, pong :: Int -> Bool
ping 0 = True
ping n = pong (n - 1)
pong 0 = False
pong n = ping (n - 1)

main = print (ping 100000001)
