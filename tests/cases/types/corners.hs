class C a where { infixl 5 `m`; m :: a -> a -> a }
x :: C a => a
x = x `m` x
-- expect: x :: C a => a
-- ----
module M where
import Prelude hiding (Maybe (..), Just, nope)
data Maybe = Just
x = Just
-- expect: x :: Maybe
-- ----
f x = g x where { g :: Eq a => a -> Bool; g y = y == y || f True }
-- expect: f :: Bool -> Bool
-- ----
type F = Maybe
x :: F Int
x = Nothing
type G f = f Int
y :: G F
y = x
-- expect: x :: Maybe Int
-- expect: y :: Maybe Int
-- ----
(x, y) | True = (1, 'a') where z = 1
[] = []
1 = 2
_ = ()
-- expect: x :: Integer
-- expect: y :: Char
-- ----
f :: (Eq (m a), Monad m) => m a -> Bool
f x = x == (x >>= return)
g x = x == (x >>= return)
-- expect: f :: (Eq (m a), Monad m) => m a -> Bool
-- expect: g :: (Eq (a b), Monad a) => a b -> Bool
-- ----
x :: ((->) Int) ([] ((,) Int ()))
x _ = []
-- expect: x :: Int -> [(Int, ())]
-- ----
f :: a -> a
f x = x where y :: a; y = undefined
-- expect: f :: a -> a
-- ----
x = a where { a = b; b = 1 :: Int
 }
-- expect: x :: Int
-- ----
f x = case x of
 1 -> 2
 where y = 1
-- expect: f :: (Num a, Eq a, Num b) => a -> b
-- ----
data T = T { f :: Int -> Int, (%%) :: Int } deriving ()
g t = t { (%%) = 1 } { f = id }
-- expect: g :: T -> T
-- ----
data T a b = T { p :: a, q :: b }
f :: T Int b -> T Bool b
f t = t { p = True }
-- expect: f :: T Int b -> T Bool b
-- ----
f = let a = 1; b = 2
        in a
-- expect: f :: Integer
-- ----
f x = (x, do x; x, case x of _ -> x, let y = x in y)
-- expect: f :: Monad a => a b -> (a b, a b, a b, a b)
-- ----
x = let {a = 1} in a where {}
-- expect: x :: Integer
-- ----
x = [(-), (subtract 1 .) . (-)]
-- expect: x :: [Integer -> Integer -> Integer]
-- ----
f :: Num a => a
f = 1
(g, h) = (f, f)
i = g + (1 :: Int)
-- expect: f :: Num a => a
-- expect: g :: Int
-- expect: h :: Integer
-- expect: i :: Int
-- ----
module A.B.C (T (A, f), C (m), module A.B.C) where
data T = A { f :: Int } | B
class C a where m :: a
x = A.B.C.f
-- expect: x :: T -> Int
-- ----
foreign import ccall unsafe "math.h sin" s :: Double -> Double
foreign import ccall "static stdlib.h abs" a :: Int -> IO Int
foreign import ccall exp2 :: Double -> Double
-- expect: s :: Double -> Double
-- expect: a :: Int -> IO Int
-- expect: exp2 :: Double -> Double
-- ----
{-# OPTIONS_GHC -Wall #-}
{-# INLINE f #-}
{-# SPECIALISE f :: Int -> Int #-}
f x = {-# SCC "a" #-} x
data T = T {-# UNPACK #-} !Int
instance Eq T where {-# INLINE (==) #-}
                    _ == _ = True
-- expect: f :: a -> a
-- ----
f (-1) = 1
f (-1.5) = 2
g "a" 'c' = 1
h (a@b@c) = a
-- expect: f :: (Eq a, Num b, Fractional a) => a -> b
-- expect: g :: Num a => String -> Char -> a
-- expect: h :: a -> a
-- ----
-- Outside the module `Main`, `main` is a name like any other.
-- expect: main :: Bool
module Library where
main = True
