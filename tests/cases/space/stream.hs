-- heap: 48M
-- slow: it allocates far more than the heap holds
import Data.List (foldl')

main = print (foldl' (+) 0 (filter odd (map (* 3) [1 .. 30000000 :: Int])))
