-- Defines the functions that GHC's module of this name restricts to lists, `Int` or `IO`. There are no unboxed types.
-- Uses Base, Control.Applicative, Control.Exception, Control.Monad, Data.Kind and GHC.Exts, and exports some names
-- from each.

module GHC.Base
  ( module GHC.Base, Bool (..), Maybe (..), Ordering (..), NonEmpty (..), Char, String, Int, Word, Float, Double, IO
  , RealWorld, Eq (..), Ord (..), Semigroup (..), Monoid (..), Functor (..), Applicative (..), Monad (..)
  , Alternative (..), MonadPlus (..), (&&), (||), not, otherwise, id, const, (.), flip, ($), ($!), seq, until, asTypeOf
  , map, (++), ord, unsafeChr, error, errorWithoutStackTrace, undefined, assert, (=<<), when, join, ap, liftM, liftM2
  , liftM3, liftM4, liftM5, (<**>), liftA, liftA3, returnIO, bindIO, thenIO, build, augment, inline, noinline, lazy
  , oneShot, Type, Constraint, Coercible, coerce
  ) where

import Base
import Control.Applicative (liftA, liftA3, (<**>))
import Control.Exception (assert)
import Control.Monad (ap, join, liftM, liftM2, liftM3, liftM4, liftM5)
import Data.Kind (Type)
import GHC.Exts

infixl 7 `quotInt`, `remInt`, `divInt`, `modInt`
infix 4 `eqInt`, `neInt`, `ltInt`, `leInt`, `gtInt`, `geInt`

foldr :: (a -> b -> b) -> b -> [a] -> b
foldr = foldrList

mapM :: Monad m => (a -> m b) -> [a] -> m [b]
mapM = Base.mapM

sequence :: Monad m => [m a] -> m [a]
sequence = Base.sequence

eqString :: String -> String -> Bool
eqString = (==)

failIO :: String -> IO a
failIO = fail

minInt, maxInt :: Int
minInt = minBound
maxInt = maxBound

quotInt, remInt, divInt, modInt :: Int -> Int -> Int
quotInt = quot
remInt = rem
divInt = div
modInt = mod

quotRemInt, divModInt :: Int -> Int -> (Int, Int)
quotRemInt = quotRem
divModInt = divMod

eqInt, neInt, ltInt, leInt, gtInt, geInt :: Int -> Int -> Bool
eqInt = (==)
neInt = (/=)
ltInt = (<)
leInt = (<=)
gtInt = (>)
geInt = (>=)

compareInt :: Int -> Int -> Ordering
compareInt = compare
