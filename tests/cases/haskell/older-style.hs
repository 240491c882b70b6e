-- Habits of older programs: tabs in layout, literal patterns of any numeric type, and patterns at the top level.
import Data.Ratio

whole@(first, ~(second : _)) = (1 :: Int, "ab")
(Just inner) = Just 'i'
left : right : _ = [10, 20 :: Int]

x ! y = x * 2 + y
(f `after` g) x = f (g x)

data Peano = Zero | Next Peano deriving (Eq, Show)
instance Num Peano where
	fromInteger n = if n == 0 then Zero else Next (fromInteger (n - 1))
        Zero + n = n
	Next m + n = Next (m + n)

describe :: (Eq a, Num a) => a -> Bool -> String
describe 0 True = "none"
describe 1 _ = "one"
describe 0 _ = "zero"
describe _ _ = "many"

half :: Double -> String
half 0.5 = "half"
half (-1) = "less"
half _ = "other"

huge :: Integer -> Bool
huge 100000000000000000000 = True
huge _ = False
  where unused n = n + n

main = do
	print (whole, first, second, inner, left ! right, (succ `after` (* 2)) 4)
        print [describe n flag | n <- [0, 1, 1 + 1 :: Peano], flag <- [True, False]]
    	print (describe (2 % 2) True, describe (0 :: Double) False, map half [0.5, -1, 2], map huge [10 ^ 20, 0])
	print (let a = 1
		   b = 2 in a + b)
