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
-- ----
-- So does each of these methods.
-- prints: [1548008755920,1548008755920,1548008755920,1548008755920,1548008755920,1548008755920,1548008755920]
-- prints: (3,"[[7]]")
{-# LANGUAGE ExistentialQuantification, InstanceSigs, ScopedTypeVariables #-}
newtype T a = T {value :: a}

plus :: Num a => T a -> T a -> T a
plus (T x) (T y) = T (x + y)

class Series a where
  direct, front, back, table, signed :: [a]
  tagged :: [(a, Maybe b)]

instance Num a => Series (T a) where
  direct = T 0 : T 1 : zipWith plus direct (tail direct)
  front = T 0 : back
  back = T 1 : zipWith plus front back
  table = map entry [0 ..]
  signed :: Num a => [T a]
  signed = T 0 : T 1 : zipWith plus signed (tail signed)
  tagged = (T 0, Nothing) : (T 1, Nothing) : zipWith add (tagged `with` 'x') (tail (tagged `with` ()))
    where add (x, _) (y, _) = (plus x y, Nothing)

entry n = if n < 2 then T (fromIntegral n) else plus (table !! (n - 1)) (table !! (n - 2))

with :: [(a, Maybe b)] -> b -> [(a, Maybe b)]
with = const

class Own a where
  own, inherited :: Num b => [(a, b)]
  inherited = (undefined, 0) : (undefined, 1) : zipWith step inherited (tail inherited)
  nested :: Show b => [(a, b -> String)]

instance Own () where
  own = ((), 0) : ((), 1) : zipWith step own (tail own)
  nested = ((), show) : map (\((), f) -> ((), \x -> f [x])) nested

step :: Num b => (a, b) -> (a, b) -> (a, b)
step (tag, x) (_, y) = (tag, x + y)

untagged :: [((), b)] -> [b]
untagged = map snd

data Some = forall a. (Integral a, Show a) => Some a

run, other :: Some -> String
run (Some x) = show (map (!! 60) series `asTypeOf` [x])
  where series = map (map value) [direct, front, table, signed, map fst tagged] ++ map untagged [own, inherited]
other (Some x) = show (value (back !! 3) `asTypeOf` x, (untagged nested !! 2) x)

main = mapM_ (\f -> putStrLn (f (Some (7 :: Integer)))) [run, other]
