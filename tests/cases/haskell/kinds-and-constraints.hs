-- Promoted indices, literals as types, constraints as types, and signatures in instances, all at run time.
{-# LANGUAGE DataKinds, PolyKinds, TypeOperators, ConstraintKinds, StandaloneKindSignatures, NoStarIsType #-}
{-# LANGUAGE GADTs, RankNTypes, ScopedTypeVariables, InstanceSigs, FlexibleInstances, FlexibleContexts #-}
{-# LANGUAGE MultiParamTypeClasses, UndecidableInstances, UndecidableSuperClasses, PartialTypeSignatures #-}
import Data.Functor.Const
import Data.Kind (Constraint, Type)
import Data.Proxy
import GHC.TypeLits (KnownNat, KnownSymbol, Nat, SomeNat (..), SomeSymbol (..), Symbol)
import GHC.TypeLits (natVal, someNatVal, someSymbolVal, symbolVal)

infixr 6 +
infixr 7 *
data a + b = L a | R b deriving Show
data (*) a b = a :* b deriving Show
type f ~> g = forall x. f x -> g x
newtype (f `After` g) a = After (f (g a))

class a <: b where widen :: a -> b
instance Int <: Double where widen = fromIntegral

mixed :: [Int * Bool + Char + ()]
mixed = [L (1 :* True), R (L 'x'), R (R ())]

firstOf :: [] ~> Maybe
firstOf = foldr (const . Just) Nothing

infixr 5 :&
type Record :: [(Symbol, Type)] -> Type
data Record fields where
  End :: Record '[]
  (:&) :: a -> Record rest -> Record ('(name, a) : rest)

instance Show (Record '[]) where show End = "."
instance (KnownSymbol name, Show a, Show (Record rest)) => Show (Record ('(name, a) ': rest)) where
  show :: Record ('(name, a) ': rest) -> String
  show (x :& rest) = symbolVal (Proxy :: Proxy name) ++ "=" ++ show x ++ " " ++ show rest

newtype Modulo (n :: Nat) = Modulo Integer deriving Show

reduce :: forall n. KnownNat n => Integer -> Modulo n
reduce x = Modulo (x `mod` natVal (Proxy :: Proxy n))

data Shape :: forall k. k -> Type where
  Whole :: Shape Int
  Container :: Shape Maybe
  Applied :: Shape f -> Shape a -> Shape (f a)

size :: Shape a -> Int
size (Applied f a) = size f + size a
size _ = 1

data Dict c = c => Dict
data Some (c :: Type -> Constraint) = forall a. c a => Some a
type Printable a = (Show a, Ord a)
class (c a, d a) => (c & d) a
instance (c a, d a) => (c & d) a

larger :: Dict (Printable a) -> a -> a -> String
larger Dict x y = show (max x y)

both :: Dict c -> Dict d -> Dict (c, d)
both Dict Dict = Dict

using :: (forall a. c a => a -> r) -> Some c -> r
using f (Some x) = f x

nested :: Printable a => Int -> Dict (Printable a) -> a -> String
nested 0 d x = larger d x x
nested n Dict x = nested (n - 1) (both Dict Dict) [x]

newtype Box a = Box a deriving Show
instance Functor Box where
  fmap :: forall x y. (x -> y) -> Box x -> Box y
  fmap f (Box v) = Box (f v :: y)
instance Semigroup (Box a) where
  (<>) :: forall p q. p -> q -> p
  x <> _ = x :: p

data Tag a where { I :: Tag Int; B :: Tag Bool }

onlyInt :: Tag Int -> Int
onlyInt I = 1
onlyInt B = 2 -- WARNING inaccessible

main :: IO ()
main = do
  print (mixed, firstOf "ab", widen (2 :: Int) :: Double)
  case After [Just 'a'] :: ([] `After` Maybe) Char of After inner -> print inner
  print (3 :& True :& End :: Record ['("age", Int), '("is\tok", Bool)])
  print (reduce 100 :: Modulo 7, reduce 100 :: Modulo 0x10, natVal (Proxy :: Proxy 18446744073709551617))
  case (someNatVal 1234, someSymbolVal "run time") of
    (Just (SomeNat n), SomeSymbol s) -> print (natVal n, symbolVal s, someNatVal (-1))
    _ -> return ()
  print (size (Applied Container Whole), Proxy :: Proxy Either, getConst (Const 'c' :: Const Char 'True))
  putStrLn (larger Dict 'a' 'b' ++ nested 3 Dict False)
  print (map (using (\x -> show (succ x))) [Some 'a', Some False :: Some (Show & Enum)])
  print (fmap succ (Box 'a') <> Box 'z', onlyInt I, length ("abc" :: [_]))
