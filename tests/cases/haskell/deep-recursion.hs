-- Neither computation fits in a small fixed-size stack.
-- slow: it recurses millions deep
depth :: Int
depth = 2000000

-- Not a tail call: the addition waits for the recursive result.
total :: [Int] -> Int
total [] = 0
total (x : xs) = x + total xs

-- Indexing walks the list without looking at its elements, so the one
-- it reaches is the end of a long chain of unevaluated additions.
multiples :: Int -> [Int]
multiples step = iterate (+ step) 0

main :: IO ()
main = do
  print (total [1 .. depth])
  case drop depth (multiples 3) of
    [] -> putStrLn "ran out"
    far : _ -> do
      putStrLn "chain built"
      print far
