-- A program of the first release keeps its meaning, though the library has some of its names and instances too.
-- GHC refuses such a program.
{-# LANGUAGE FlexibleInstances #-}
import Control.Arrow
import Data.Complex
import Data.Semigroup
import Numeric

data Arg = Arg Int deriving Show

diff :: Int -> Int -> Int
diff = (-)

loop, log1p :: Int
loop = 7
log1p = 8

instance Enum a => Enum (Min a) where
  toEnum n = Min (toEnum (10 * n))
  fromEnum _ = 0

instance Enum (Max Int) where
  toEnum _ = Max 0
  fromEnum _ = 0

instance Foldable First where foldr _ end _ = end

instance Monad Complex where (x :+ _) >>= f = f x

main :: IO ()
main = do
  print (Arg (diff loop log1p))
-- prints: Arg (-1)
  print (toEnum 1 :: Min Int, toEnum 5 :: Max Int)
-- prints: (Min {getMin = 10},Max {getMax = 0})
  print (length (First 'a'), (1 :+ 2) >>= \x -> x :+ x)
-- prints: (0,1 :+ 1)
-- ----
-- What the first release had does not give way, and nor does a module that it lacked.
import Data.Semigroup

instance Functor Min where fmap = undefined -- ERROR there is already an instance `Functor Min`
-- ----
import Data.List.NonEmpty

one = head (1 :| []) -- ERROR `head` is ambiguous
-- ----
module Main (module Main, module Data.Semigroup) where

import Data.Semigroup

option :: Int
option = 1
-- expect: option :: Int
-- ----
-- `ErrorCall` is a pattern synonym, but serves wherever the first release's constructor did.
import Control.Exception (ErrorCall (..))
import Data.Functor.Identity

data Located = ErrorCallWithLocation

message :: ErrorCall -> Identity String
message failure = do
  ErrorCall text <- Identity failure
  return (case ErrorCallWithLocation of _ -> text)

isOne ErrorCall {} = True
-- expect: isOne :: ErrorCall -> Bool
