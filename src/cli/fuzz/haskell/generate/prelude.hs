{-# LANGUAGE GADTs, RankNTypes, ScopedTypeVariables, BangPatterns, DeriveFunctor, DeriveFoldable #-}
import Control.Exception
import Control.Monad
import Control.Monad.ST
import Data.Array.ST
import Data.IORef
import Data.List
import Data.STRef
class Value a where { digest :: a -> Int; make :: Int -> a }
instance Value Int where { digest n = n; make n = n }
instance Value Bool where { digest b = if b then 1 else 0; make = odd }
instance Value a => Value [a] where { digest = foldl (\n x -> mix n (digest x)) 1; make n = map make [1 .. mod n 3] }
instance Value a => Value (Maybe a) where { digest = maybe 2 digest; make n = if n == 1 then Nothing else Just (make n) }
instance (Value a, Value b) => Value (a, b) where { digest (x, y) = mix (digest x) (digest y); make n = (make n, make 2) }
instance (Value a, Value b) => Value (a -> b) where { digest f = digest (f (make 5)); make n x = make (n + digest x) }
data Fault = Fault Int
instance Show Fault where { show _ = "Fault" }
instance Exception Fault
mix :: Int -> Int -> Int
mix m n = m * 31 + n
boxed :: a -> ST s (STArray s Int a)
boxed = newArray (0, 2)
unboxed :: Int -> ST s (STUArray s Int Int)
unboxed = newArray (0, 2)
