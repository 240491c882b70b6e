{-# LANGUAGE BlockArguments, MultiWayIf, ViewPatterns, TypeApplications, RankNTypes, ScopedTypeVariables, GADTs #-}
{-# LANGUAGE ParallelListComp, HexFloatLiterals, NumericUnderscores, BinaryLiterals, NegativeLiterals, NumDecimals #-}
{-# LANGUAGE BangPatterns, PackageImports, ImportQualifiedPost, LambdaCase #-}
import "base" Control.Exception
import Data.List qualified as List
import Data.Proxy

sign :: Int -> Int -> String
sign x y = if | x < 0 -> if | y < 0 -> "both"
                            | y > 0 -> "first"
              | Just z <- lookup y [(1, "one")], x > 0 -> z
              | otherwise -> if { | y < 0 -> "second" | True -> "none" }

-- A view sees the variables to its left, those of a lazy pattern too.
applied :: (Int -> Maybe Int) -> (Int, Int) -> Int -> Int -> Int
applied f ~(a, _) (f -> Just n) ((+ (a + n)) -> m) = m
applied _ _ (negate -> abs -> 3) _ = 3
applied _ _ _ (const 'k' -> !_) = 0

(List.sort -> [low, high]) = [twice 4, 3]
(replicate 2 -> [early, _]) = 'e'
twice = (* (2 :: Int))

data Some where Some :: Show a => a -> Some
data Tag a where { Number :: Tag Int; Text :: Tag String }

size :: Tag a -> a -> Some -> Int
size Number (succ -> n) (Some (show -> length -> m)) = n + m
size Text (length -> n) _ = n

pair :: forall b a. a -> b -> (a, b)
pair = (,)

late :: forall a. Show a => a -> forall b. (Read b, Show b) => String -> (String, b)
late x = \text -> (show x, read text)

newtype Reader = Reader { parse :: forall a. Read a => String -> a }

both :: (forall a. Read a => String -> a) -> (Int, Double)
both from = (from @Int "1", from @Double "1")

-- A constructor is matched against an instance of a polymorphic argument.
firstOr :: (forall a. Num a => [a]) -> Double
firstOr (x : _) = x
firstOr [] = 0

main :: IO ()
main = do
  mapM_ putStrLn [sign -1 -1, sign -1 1, sign 1 1, sign 0 -1, sign 0 0]
  try @PatternMatchFail (evaluate (sign -1 0)) >>= putStrLn . either (const "no guard") id
  print [applied Just (1, 2) 3 4, applied (const Nothing) undefined 3 4, applied (const Nothing) undefined 4 undefined]
  print (low, high, early, size Number 1 (Some True), size Text "abc" undefined)
  print (pair @Double @Int 1 2, pair @_ @Double 1 2, Left @Double @() 1, [] @Int, fmap @Maybe succ (pure 'a'))
  print (parse (Reader read) @Double "2", both read, (read :: forall a. Read a => String -> a) @Double "3", Proxy @Maybe)
  print (late @Double 1 @Double "2", late 'c' @Double "2")
  print (firstOr [4], firstOr [])
  print $ foldr do (+)
                do 0
                do [1, 2, 3]
  flip mapM_ [Just 1, Nothing] \case
    Just n -> print if n > 0 then n else 0
    Nothing -> print let n = 2 in n
  print [(x, y, z) | x <- "abcd", x /= 'b' | y <- [1 ..], let w = y, odd w | z <- [True, False]]
  let total :: Double = 1 + 2
      (p, q) :: (Double, Int) = (1, 2)
      !strict :: Int | total > 0 = 1 | otherwise = 0
  print (total, p, q, strict, total-1, abs -2 `mod` 3, - -1)
  print (0x_1f, 0b_11, 0o__17, 25_e+2 :: Double, 0x1.8p-1, 0xF.Fp4 :: Double, 0x1p-1074 :: Double, 1.5e3 :: Int, 1.25e1)
