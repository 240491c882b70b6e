-- The producer is bound inside the thunk, and the consumer after it. The worker needs the scopes of both.
import System.Environment
main = do
  args <- getArgs
  let verbose = null args
      limit = 10 + length args
  print (run verbose limit)
run :: Bool -> Int -> Int
run quiet n = case total 0 xs of
    0 -> 0
    s -> let again :: Int -> Int
             again i = if quiet then (if i == 0 then s else again (i - 1)) else head xs
         in if quiet then again 3 else 1
  where
    xs = let limit = product [1..n] `mod` 17; from i = if i > limit then [] else i : from (i + 1) in from (1::Int)
    total :: Int -> [Int] -> Int
    total a [] = a
    total a (y:ys) = total (a + y) ys
-- prints: 105
