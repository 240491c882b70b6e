-- A lazy list that is defined in terms of itself.
-- prints: [2,3,5,7,11,13,17,19,23,29]
primes :: [Int]
primes = 2 : filter isPrime [3, 5 ..]

isPrime :: Int -> Bool
isPrime n = all (\p -> n `mod` p /= 0) (takeWhile (\p -> p * p <= n) primes)

main :: IO ()
main = print (take 10 primes)
