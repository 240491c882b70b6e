-- What the back end treats specially: producers that make several cells at a time, chains of thunks, division, choices
-- without a branch, and loops over singles.
{-# LANGUAGE BangPatterns #-}
import Control.Exception

{-# NOINLINE opaque #-}
opaque :: a -> a
opaque x = x

data Nat = Z | S Nat

plus :: Nat -> Nat -> Nat
plus Z b = b
plus (S a) b = S (plus a b)

size :: Nat -> Int
size Z = 0
size (S n) = 1 + size n

digest :: [Int] -> Int
digest = foldl (\h x -> h * 31 + x) 7

edges :: [Int]
edges = opaque [minBound, minBound + 1, -1000000008, -7, -6, -2, -1, 1, 2, 6, 7, 1000000007, maxBound - 1, maxBound]

collatz :: Int -> Int -> Int
collatz !steps 1 = steps
collatz !steps n = if even n then collatz (steps + 1) (div n 2) else collatz (steps + 1) (3 * n + 1)

orbit :: [Float] -> Float -> Double -> (Float, Double)
orbit [] !x !y = (x, y)
orbit (c : cs) !x !y = orbit cs (x * x / 3 - c) (y / 3 + realToFrac x)

main :: IO ()
main = do
  -- A producer stops before a tail that is not evaluated, however many cells come first.
  let broken n = foldr (\x !rest -> x : rest) (n : error "tail") [1 .. n - 1] :: [Int]
  print [digest (take n (opaque (opaque (broken n) ++ [0]))) | n <- [1, 15, 16, 17, 40]]
  print (length (opaque (map (\_ -> error "head") (opaque [1 .. 50 :: Int]))))
  print (take 3 (opaque (opaque "abc" ++ error "back")), opaque (take 2 (opaque ('a' : 'b' : error "taken"))))
  outcome <- try (evaluate (length (opaque (zipWith (+) (opaque (broken 20)) (opaque [1 ..])))))
  putStrLn (either (\(ErrorCall text) -> text) show outcome)
  print (size (iterate (\n -> plus n n) (S Z) !! opaque 7))

  -- Each thunk of a chain raises the same exception again.
  let chain = scanl (\earlier n -> if opaque n > 0 then earlier else 0) (error "first") [1 .. 5 :: Int] :: [Int]
  mapM_ (\x -> try (evaluate x) >>= putStr . either (\(ErrorCall text) -> text ++ " ") show) (reverse chain)
  putStrLn ""

  let pairs = [(a, b) | a <- 0 : edges, b <- edges, (a, b) /= (minBound, -1)]
  print [digest [f a b | (a, b) <- pairs] | f <- [quot, rem, div, mod]]
  print (digest [mod minBound b + rem minBound b | b <- edges])
  print [digest (map f (0 : edges)) | f <- [(`div` 7), (`mod` 7), (`div` 1000000007), (`mod` maxBound), (`div` 3)]]
  print (digest [fromIntegral (quot (fromIntegral a) (fromIntegral b) :: Word) | (a, b) <- pairs])
  print (map (collatz 0) (opaque [1, 27, 97]), digest [max a b - abs a | (a, b) <- pairs])
  print (orbit (map (/ 7) (opaque [1 .. 9])) 0.1 0.1)
