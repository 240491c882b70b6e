-- Corners of the lexical and the context-free syntax.
module Main (main, module Data.List, T (..),) where

import Data.List hiding (insert,)
import qualified Data.Char as C (toUpper, ord)
import qualified Prelude as P
import Prelude hiding (lookup)

infixr 5 +++, `Pair`
infixl 6 |-|
infix 4 -->

data T a = Int :+ a | a `Pair` a | (:-) { left, right :: a } | U {} deriving (Show, Read, Eq, Ord)

(+++), (|-|) :: Int -> Int -> Int
a +++ b = a * 10 + b
(|-|) a b = abs (a - b)

a --> b = not a || b -- an operator, and then a comment
(f `after` g) x = f (g x)
x `minus` y | x > y = x - y
            | otherwise = 0

{- nested {- comments -} -- with dashes
-}
f'1, _unused :: Int
f'1 = 1; _unused = 2;;

class Shape a where { area :: a -> Double ; ; name :: a -> String ; name _ = "shape" }
instance Shape () where {}
instance Shape Bool where area _ = 1

as, hiding, qualified, forall, export :: Int
(as, hiding) = (1, 2)
[qualified, forall, export] = [3, 4, 5]

main :: IO ()
main = do
  print (1 +++ 2 +++ 3, 7 |-| 9 |-| 1, True --> False, (succ `after` negate) 3, 3 `minus` 1)
  print (- 1 + 2, - 2 ^ 2, (subtract 1) (-1), (`div` 2) 7, (2 `div`) 7, negate 3 `mod` 2, - 3 `mod` 2)
  print ("a\
         \b", "\SOH\SO\&H\1234\&5\x41\o101\^A\DEL", '\'', '"', "\"'", "\1114111")
  print (0x1F, 0O17, 1e3, 1.5E-2, 0.1e+1, [1.0,1.5..3.2], [10,8..1], take 3 ['x'..], [LT ..])
  print (map C.toUpper "ab", P.map C.ord "a", (C.ord.C.toUpper) 'a', 1 P.+ 2, (P..) succ pred 1, 7 `P.div` 2)
  print (let a = 1; b = 2 in a + b, let {} in 0, let x = 1 in let x = 2 in x, [x | let x = 1, True])
  let g 0 = "zero"
      g n | n < 0, even n = "negative even"
          | Just m <- P.lookup n [(1, "one")], let l = length m = m ++ show l
      g _ = "other"
        where
  mapM_ (putStrLn . g) [0, -2, 1, -1]
  if as < hiding
  then putStrLn "less"
  else putStrLn "more"
  print $ case Just 1 of Just n | n > 1 -> 1
                         _ -> 2
  print (case () of { _ | False -> 0 ; _ -> 1 }, (do 1), (\(x:_) ~(a, b) -> x) "ab" undefined)
  print [3 :+ 'a', 'a' `Pair` 'b', (:-) { left = 'l', right = 'r' }, U {}]
  print (read " [ 3 :+ (-2) , 1 `Pair` 2,(:-) { left = -1 , right = 2 }, ((U)) ] " :: [T Int])
  print (Just ((-1) :+ (-1.5)), showsPrec 11 (-5 :: Int) "", name True, qualified + forall + export)
  print (let infixr 0 #; a # b = a - b in 10 # 4 # 3, (,) 1 2, (,,) 1 2 3, (:) 1 [], (: []) 1, (if True then 1 else 2) + 1)
  print (let f x = y where y = x + z
                           z = 1
         in f 1, [() | Just _ <- [Nothing, Just 1]], (\x -> x :: Int) 1)
  print $ 1 + let x = 2 in x * 3
  print $ (+ 1) . (* 2) $ case 1 of -1 -> 0; n -> n
  where
