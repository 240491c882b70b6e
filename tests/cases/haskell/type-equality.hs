-- Equality constraints, and types at run time.
{-# LANGUAGE FlexibleContexts, FlexibleInstances, GADTs, RankNTypes, ScopedTypeVariables, TypeOperators #-}
import Control.Exception
import Data.Dynamic
import Data.Type.Equality
import Data.Typeable

data Term a = a ~ Int => Number Int | forall b. a ~ [b] => Many [Term b]

value :: Term a -> a
value (Number n) = n
value (Many terms) = map value terms

twice :: (f ~ (a -> a), Show a) => f -> a -> String
twice f = show . f . f

countDown :: a ~ Int => a -> [a]
countDown 0 = []
countDown n = n : countDown (n - 1)

newtype Log a = Log [a]
instance a ~ Char => Show (Log a) where show (Log text) = text
instance a ~ Char => Eq (Log a) where Log x == Log y = x == y
instance a ~ Char => Ord (Log a) where compare (Log x) (Log y) = compare x y

class a ~ Bool => Flag a where flag :: a
instance Flag Bool where flag = True

chosen :: Flag a => a -> Int
chosen x = if x && flag then 1 else 0

-- The type grows with the recursion, so its dictionary is built at run time.
nested :: Typeable a => Int -> a -> Dynamic
nested 0 x = toDyn x
nested n x = nested (n - 1) [x]

data Failed a = Failed a deriving Show
instance (Typeable a, Show a) => Exception (Failed a)

data a :+: b = a :+: b

main :: IO ()
main = do
  print (value (Many [Number 1, Number 2]), twice not True, countDown 3, max (Log "a") (Log []), chosen True)
  print (gcastWith (sym Refl :: Int :~: Int) 'x', castWith (apply Refl Refl) "same")
  print (typeOf (Just [()], 'c'), typeOf (map :: (Int -> Bool) -> [Int] -> [Bool]), typeOf (Just (Just True)))
  print (typeRep (Proxy :: Proxy []), typeRep (Proxy :: Proxy (Either Int)), typeOf ('a' :+: True))
  print (nested 15 'x', fromDynamic (nested 2 'x') :: Maybe [String], fromDynamic (nested 2 'x') :: Maybe [[Int]])
  print (fromDyn (dynApp (toDyn not) (toDyn False)) False, dynApply (toDyn not) (toDyn 'x'), dynApply (toDyn "") (toDyn 'x'))
  throwIO (Failed True) `catches`
    [Handler (\(Failed (n :: Int)) -> print n), Handler (\(Failed (b :: Bool)) -> print b)]
