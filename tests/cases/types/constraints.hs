module T where

between lo hi x = x == lo || (lo < x && x < hi)
halve n = if n > 0 && n /= 1 then n `div` 2 + 1 else n
hypotenuse a b = sqrt (a * a + b * b) / 1
nearest x = if x < 0 then 0 else round (x + 0.5)
sameList x y = [x] == [y]
pairBelow a b = (a, Just b) < (a, Nothing)
ratioOf a b = fromIntegral a / fromIntegral b
labelled x y = show (x, [y]) ++ "!"
wrapNext x = if x == maxBound then minBound else succ x
upTo n = [k | k <- [1 .. n], even k]
isZero 0 = True
isZero _ = False
reread x = read (show x)

-- expect: between :: Ord a => a -> a -> a -> Bool
-- expect: halve :: Integral a => a -> a
-- expect: hypotenuse :: Floating a => a -> a -> a
-- expect: nearest :: (RealFrac a, Integral b) => a -> b
-- expect: sameList :: Eq a => a -> a -> Bool
-- expect: pairBelow :: (Ord a, Ord b) => a -> b -> Bool
-- expect: ratioOf :: (Fractional c, Integral a, Integral b) => a -> b -> c
-- expect: labelled :: (Show a, Show b) => a -> b -> String
-- expect: wrapNext :: (Eq a, Bounded a, Enum a) => a -> a
-- expect: upTo :: Integral a => a -> [a]
-- expect: isZero :: (Num a, Eq a) => a -> Bool
-- expect: reread :: (Read b, Show a) => a -> b
