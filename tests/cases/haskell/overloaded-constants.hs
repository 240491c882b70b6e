-- Each of these takes exponential time unless it is shared under a dictionary that is known only at run time.
-- prints: [1548008755920,1548008755920,1548008755920,1548008755920,1548008755920,1548008755920,1548008755920]
-- prints: (3,"[[7]]")
{-# LANGUAGE ExistentialQuantification, NoMonomorphismRestriction #-}
fibs :: Num a => [a]
fibs = 0 : 1 : zipWith (+) fibs (tail fibs)

inferred = 0 : 1 : zipWith (+) inferred (tail inferred)

-- The second needs only a superclass of the first's class.
whole :: Integral a => [a]
whole = 0 : rest
rest :: Num a => [a]
rest = 1 : zipWith (+) (0 : rest) rest `const` (whole :: [Int])

front, back :: Num a => [a]
front = 0 : back
back = 1 : zipWith (+) front back

table :: Num a => [a]
table = map entry [0 ..]
entry :: Num a => Int -> a
entry n = if n < 2 then fromIntegral n else table !! (n - 1) + table !! (n - 2)

-- It recurs at other types in the variable that has no constraint.
tagged :: Num a => [(a, Maybe b)]
tagged = (0, Nothing) : (1, Nothing) : zipWith add (tagged `with` 'x') (tail (tagged `with` ()))
  where add (x, _) (y, _) = (x + y, Nothing)
with :: [(a, Maybe b)] -> b -> [(a, Maybe b)]
with = const

-- It recurs at another dictionary.
nested :: Show a => [a -> String]
nested = show : map (\f x -> f [x]) nested

data Some = forall a. (Integral a, Show a) => Some a

run :: Some -> String
run (Some x) = show (map (!! 60) [fibs, inferred, whole, front, table, map fst tagged, local] `asTypeOf` [x])
  where
    local :: Num b => [b]
    local = 0 : 1 : zipWith (+) local (tail local)

other :: Some -> String
other (Some x) = show (front !! 4 `asTypeOf` x, (nested !! 2) x)

main = mapM_ (\f -> putStrLn (f (Some (7 :: Integer)))) [run, other]
