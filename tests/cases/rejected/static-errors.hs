data T = A | A -- ERROR `A` is defined twice
-- ----
data T a a = A -- ERROR the parameter `a` is named twice
-- ----
data T = A b -- ERROR the type variable `b` is not in scope
-- ----
type T = T -- ERROR a cycle of type synonyms: T
-- ----
type A = [B] -- ERROR a cycle of type synonyms: A, B
type B = (A, Int)
-- ----
type S a = [a]
data T f = T (f Int)
x :: T S -- ERROR the synonym `S` must be given all 1 of its arguments
x = undefined
-- ----
class C a => D a -- ERROR a cycle of superclasses: D, C
class D a => C a
-- ----
class C a where m :: Int -- ERROR this type is ambiguous
-- ----
instance Eq a -- ERROR an instance for anything but a type constructor on distinct variables needs the extension FlexibleInstances
-- ----
data T = T
instance Eq T
instance Eq T -- ERROR there is already an instance `Eq T`
-- ----
data T = T deriving (Eq, Eq) -- ERROR there is already an instance `Eq T`
-- ----
data T = T deriving Ord -- ERROR there is no instance `Eq T`
-- ----
data T = T (Int -> Int) deriving Eq -- ERROR there is no instance `Eq (Int -> Int)`
-- ----
data T = T
instance Ord T -- ERROR there is no instance `Eq T`
-- ----
data T = T
instance Eq T where foo = 1 -- ERROR `foo` is not a method of `Eq`
-- ----
instance Show [Int] -- ERROR an instance for anything but a type constructor on distinct variables needs the extension FlexibleInstances
-- ----
class C a
instance C (a, a) -- ERROR an instance for anything but a type constructor on distinct variables needs the extension FlexibleInstances
-- ----
f x x = x -- ERROR `x` is defined twice
-- ----
f :: Int -- ERROR `f` is declared here, but has no definition beside it
-- ----
f :: Int
f :: Int -- ERROR `f` has two signatures
f = 1
-- ----
f 1 = 1
g = 2
f 2 = 2 -- ERROR `f` is defined twice
-- ----
f 1 = 1
f 1 2 = 2 -- ERROR the equations of function f have different numbers of arguments
-- ----
infixl 5 +++ -- ERROR `+++` is declared here, but has no definition beside it
-- ----
infixl 5 +++
infixr 5 +++ -- ERROR `+++` has two fixities
a +++ b = a
-- ----
x = 1 == 2 == 3 -- ERROR `==` and `==` cannot be mixed without parentheses
-- ----
x = 1 + - 2 -- ERROR `+` and `-` cannot be mixed without parentheses
-- ----
x = (+ 1 + 2) -- ERROR the operand of this section binds less tightly than `+`; put it in parentheses
-- ----
x = (1 + 2 *) -- ERROR the operand of this section binds less tightly than `*`; put it in parentheses
-- ----
data T = T { a :: Int, a :: Int } -- ERROR `a` is defined twice
-- ----
data T = A { a :: Int } | B { a :: Bool } -- ERROR `a` has type `Bool`, but `Int` is expected here
-- ----
data T = A { a :: Int }
data U = B { a :: Int } -- ERROR `a` is defined twice
-- ----
data T = A { a :: !Int }
x = A {} -- ERROR the strict field `a` is missing
-- ----
newtype N = N !Int -- ERROR the constructor of a newtype cannot be strict, hide a type or refine one
-- ----
newtype N = N -- ERROR a newtype has exactly one constructor, with exactly one field
-- ----
import Data.List (nope) -- ERROR Data.List does not export `nope`
-- ----
import Data.Maybe (Maybe (Foo)) -- ERROR Data.Maybe does not export `Foo`
-- ----
import qualified Data.Map as M
x = M.nope -- ERROR the variable `M.nope` is not in scope
-- ----
import Data.Map
x = map -- ERROR `map` is ambiguous
-- ----
map = 1
x = map -- ERROR `map` is ambiguous
-- ----
module M (nope) where -- ERROR the variable `nope` is not in scope
-- ----
module M (module Data.List) where -- ERROR the module Data.List is exported, but not imported
-- ----
module M (Data.List.map, M.map) where -- ERROR two different things are exported as `map`
import Data.List
map = 1
-- ----
default (Bool) -- ERROR a default type must be an instance of `Num`
-- ----
default (Int)
default (Integer) -- ERROR a module can have only one `default` declaration
-- ----
default ()
main = print 1 -- ERROR the type here is ambiguous: nothing says which `Show a` is meant
-- ----
x = show (read "1") -- ERROR the type here is ambiguous: nothing says which `Show a` is meant
-- ----
f :: Eq a => Int -- ERROR this type is ambiguous: no use can say which `Eq a` is meant
f = 1
-- ----
f :: a -> a
f x = x + 1 -- ERROR there is no instance `Num a`
-- ----
f :: a -> b
f x = x -- ERROR `x` has type `a`, but `b` is expected here
-- ----
f x = let g :: a -> a; g _ = x in g -- ERROR `x` has type `b`, but `a` is expected here
-- ----
f :: Maybe -- ERROR this has kind `* -> *`, but `*` is expected here
f = undefined
-- ----
f :: Int Int -- ERROR this type is given too many arguments
f = undefined
-- ----
f :: Eq => a -- ERROR this has kind `* -> Constraint`, but `Constraint` is expected here
f = undefined
-- ----
f :: Int a => a -- ERROR this type is given too many arguments
f = undefined
-- ----
f :: Eq -- ERROR this has kind `* -> Constraint`, but `*` is expected here
f = undefined
-- ----
instance Functor Int -- ERROR this has kind `*`, but `* -> *` is expected here
-- ----
class C a where { m :: a; m = undefined; m = undefined } -- ERROR `m` is defined twice
-- ----
class C a where { m :: a }
m = 1 -- ERROR `m` is defined twice
-- ----
class C a where { (a, b) = undefined } -- ERROR a method cannot be defined by a pattern
-- ----
class C a where { m :: a; n = 1 } -- ERROR `n` is not a method of `C`
-- ----
class C a where m :: a
instance C Int where { m :: Int; m = 1 } -- ERROR a signature in an instance needs the extension InstanceSigs
-- ----
x = 'ab' -- ERROR a character literal is one character between single quotes
-- ----
x = "\1114112" -- ERROR this escape is no character
-- ----
x = "\q" -- ERROR this escape is not known
-- ----
x = let in -- ERROR expected an expression, but the file ends
-- ----
x = do { let y = 1 } -- ERROR a `do` block must end with an expression
-- ----
x = [1, 2,] -- ERROR expected an expression, but found `]`
-- ----
f (x + 1) = x -- ERROR this is not a pattern
-- ----
f (Just) = 1 -- ERROR the constructor `Just` has 1 field, but this pattern gives it 0
-- ----
x = if True then 1 -- ERROR expected `else`, but the file ends
-- ----
x = (1 ::) -- ERROR expected a type, but found `)`
-- ----
(a, b) = (1, 2) -- ERROR `a` has type `a`, but `t` is expected here
a :: Num t => t
-- ----
plus = (+)
x = plus (1 :: Int) 2
y = plus 1.5 (2 :: Double) -- ERROR this expression has type `Double`, but `Int` is expected here
-- ----
main :: Int
main = 1 -- ERROR `main` has type `Int`, but `IO a` is expected here
-- ----
f :: Eq [a] => a -> Bool -- ERROR a constraint on something other than a type variable needs the extension FlexibleContexts
f = undefined
-- ----
class C a b -- ERROR a class without exactly one parameter needs the extension MultiParamTypeClasses
-- ----
class Eq [a] => C a -- ERROR a constraint on something other than a type variable needs the extension FlexibleContexts
-- ----
data T = forall a. T a -- ERROR `forall` on a constructor needs the extension ExistentialQuantification
-- ----
data T = Eq a => T a -- ERROR a context on a constructor needs the extension ExistentialQuantification
-- ----
f :: (forall a. a) -> Int -- ERROR `forall` needs the extension RankNTypes
f _ = 1
-- ----
f !x = x -- ERROR a pattern with `!` needs the extension BangPatterns
-- ----
foreign import ccall "sin" s :: [Double] -> Double -- ERROR a foreign import takes and gives only numbers, `Char` and `Bool`, perhaps in `IO`
-- ----
data T = T deriving Num -- ERROR `Num` cannot be derived for `T`: only Eq, Ord, Show, Read, Enum, Bounded, Ix, Functor, Foldable and Traversable can
-- ----
data T = A Int | B deriving Enum -- ERROR `Enum` cannot be derived for `T`: its constructors must have no fields
-- ----
data T a = T a deriving Functor -- ERROR deriving `Functor` needs the extension DeriveFunctor
-- ----
x = _ -- ERROR this can only be a pattern, but an expression is expected here
-- ----
x = y@1 -- ERROR this can only be a pattern, but an expression is expected here
-- ----
Prelude.x = 1 -- ERROR a definition cannot have the qualified name `Prelude.x`
-- ----
data Prelude.T = T -- ERROR a definition cannot have the qualified name `Prelude.T`
-- ----
data T = Prelude.T -- ERROR has no qualifier
-- ----
f = \x x -> x -- ERROR `x` is defined twice
-- ----
x = let y = 1; y = 2 in y -- ERROR `y` is defined twice
-- ----
x = (undefined :: T) where data T = T -- ERROR expected an expression, but found `data`
-- ----
x = 1
import Data.List -- ERROR expected an expression, but found `import`
-- ----
data T a = T (T [a]) | U a deriving Show
f :: T a -> String
f = show -- ERROR there is no instance `Show a`
-- ----
{-# LANGUAGE ExistentialQuantification #-}
data T = forall a. T a
f t = let T x = t in () -- ERROR `x` has type `a`, but `b` is expected here
-- ----
{-# LANGUAGE ExistentialQuantification #-}
data T = forall a. T { v :: a } -- ERROR the field `v` has a hidden type, so only a pattern can select it
f t = v t
-- ----
{-# LANGUAGE ExistentialQuantification #-}
data T = forall a. T a deriving Eq -- ERROR there is no instance `Eq a`
-- ----
{-# LANGUAGE ExistentialQuantification #-}
newtype T = forall a. T a -- ERROR the constructor of a newtype cannot be strict, hide a type or refine one
-- ----
{-# LANGUAGE ExistentialQuantification #-}
data T = forall a. T a
f ~(T x) = () -- ERROR a lazy pattern cannot match a constructor that hides or refines a type
-- ----
{-# LANGUAGE RankNTypes #-}
f :: (forall a. a -> a) -> Int
f g = g 1
x = f (+ 1) -- ERROR there is no instance `Num a`
-- ----
{-# LANGUAGE GADTs #-}
data T a where A :: Maybe a -- ERROR a constructor of `T` must give a `T`
-- ----
{-# LANGUAGE FunctionalDependencies #-}
class C a b | a -> b
instance C Int Bool
instance C Int Char -- ERROR this instance breaks a functional dependency
-- ----
import Control.Monad.ST
import Data.STRef
x = runST (newSTRef 1) -- ERROR this use of `newSTRef` has type `ST s (STRef s a)`, but `ST s b` is expected here
-- ----
{-# LANGUAGE BangPatterns #-}
!x = 1 -- ERROR a top-level binding cannot be strict
-- ----
module M where
import Prelude (Eq)
data T = T
instance Eq T where a == b = a -- ERROR `a` has type `T`, but `Bool` is expected here
-- ----
data P a = P
x :: P Maybe -- ERROR this has kind `* -> *`, but `*` is expected here
x = P
-- ----
x = let (+) :: Int -> Int; (+) = id; n + 1 = n in 1 -- ERROR `+` is defined twice
-- ----
f = do a == b == c where a = 1 -- ERROR the variable `b` is not in scope
-- ----
x = 1 --| a -- ERROR the operator `--|` is not in scope
-- ----
x :: Int
x, y :: Int -- ERROR `x` has two signatures
x = 1
y = 2
-- ----
{-# LANGUAGE GADTs #-}
data Tag a where { I :: Tag Int; B :: Tag Bool }
f :: Tag Int -> Int
f I = 1
f B = True -- ERROR `Int` is expected
-- ----
{-# LANGUAGE FlexibleInstances #-}
class C a where m :: a -> Int
instance C [a] where m _ = 1
instance {-# OVERLAPPING #-} C [Int] where m _ = 2
f :: [a] -> Int
f x = m x -- ERROR depends on
-- ----
{-# LANGUAGE MultiParamTypeClasses #-}
class C a b where m :: a -> Int -- ERROR ambiguous
-- ----
{-# LANGUAGE FunctionalDependencies, FlexibleInstances #-}
class C a b | a -> b
instance C Int b -- ERROR leaves open
-- ----
data T = T {Int :: Int} -- ERROR expected a field's name
-- ----
foreign import ccall "sin" Sine :: Double -> Double -- ERROR expected a variable
-- ----
{-# LANGUAGE GADTs #-}
data T where t :: T -- ERROR expected a constructor
-- ----
data T = X
f X@y = case y of X -> 1 -- ERROR only a variable can be bound by `@`, and `X` is not one
-- ----
Prelude.x@y = 1 -- ERROR only a variable can be bound by `@`, and `Prelude.x` is not one
-- ----
{-# LANGUAGE GADTs #-}
data T where
  A :: {x :: Int} -> Bool -> T -- ERROR this field of a record has no name
  deriving Show
-- ----
infixl 0.5 +++ -- ERROR a precedence from 0 to 9
a +++ b = a
-- ----
f :: M.a -> a -- ERROR a type variable cannot be qualified
f x = x
-- ----
data T M.a = T -- ERROR a type variable cannot be qualified
-- ----
import Data.List hiding -- ERROR a list of names
-- ----
{-# LANGUAGE FunctionalDependencies, FlexibleInstances #-}
class C a b | a -> b
instance C [Int] Bool
instance C [a] a -- ERROR breaks a functional dependency
-- ----
{-# LANGUAGE FunctionalDependencies, FlexibleInstances #-}
class C a b | a -> b
instance C (a, Int) Bool
instance C (Int, a) Char -- ERROR breaks a functional dependency
