import Data.Coerce
f :: Int -> Char
f = coerce -- ERROR there is no instance `Coercible Int Char`
-- ----
import Data.Coerce
import qualified Data.Map as Map
newtype Age = Age Int
f :: Map.Map Int v -> Map.Map Age v
f = coerce -- ERROR whose role is nominal
-- ----
{-# LANGUAGE GADTs #-}
import Data.Coerce
newtype Age = Age Int
data Term a where Number :: Term Int
newtype Outer a = Outer [Term a]
f :: Outer Int -> Outer Age
f = coerce -- ERROR cannot be coerced to each other
-- ----
import Data.Coerce
newtype Age = Age Int
f :: m Int -> m Age
f = coerce -- ERROR cannot be coerced
-- ----
import Control.Monad.ST
import Data.Coerce
escape :: ST s a -> ST t a
escape = coerce -- ERROR cannot be coerced
-- ----
import Control.Monad.ST
import Data.Coerce
escape :: IO a -> ST s a
escape = coerce -- ERROR only where its constructor is in scope
-- ----
import Data.Coerce
newtype A = A [A]
newtype B = B [B]
f :: A -> B
f = coerce -- ERROR goes deeper than the limit
-- ----
{-# LANGUAGE RoleAnnotations #-}
type role T phantom -- ERROR this role forbids
data T a = T a
-- ----
{-# LANGUAGE RoleAnnotations #-}
type role T nominal nominal -- ERROR one role for each
data T a = T a
-- ----
{-# LANGUAGE DerivingVia #-}
newtype Age = Age Int deriving Show via Char -- ERROR there is no instance `Coercible
-- ----
newtype Age = Age Int deriving newtype Show -- ERROR needs the extension DerivingStrategies
-- ----
{-# LANGUAGE DerivingStrategies #-}
data Age = Age Int deriving newtype Show -- ERROR only a newtype
-- ----
{-# LANGUAGE MultiParamTypeClasses #-}
import Data.Coerce
instance Coercible Int Char -- ERROR only the compiler
-- ----
{-# LANGUAGE DeriveAnyClass, DeriveGeneric #-}
import Control.DeepSeq
import GHC.Generics
data T = T deriving (Generic, NFData) -- ERROR generics are not supported
-- ----
{-# LANGUAGE DefaultSignatures #-}
class C a where
  m :: a -> String
  default m :: Show a => a -> String
  m = show
instance C (a -> b) -- ERROR there is no instance `Show (a -> b)`
-- ----
{-# LANGUAGE DefaultSignatures #-}
class C a where
  m :: a -> String
  default m :: Show a => a -> String -- ERROR no default definition
-- ----
f :: a ~ Int => a -> a
f = id
x = f 'c' -- ERROR `Int` is expected
-- ----
import Data.Typeable
f :: a -> TypeRep
f = typeOf -- ERROR there is no instance `Typeable a`
-- ----
{-# LANGUAGE RankNTypes #-}
import Data.Coerce
newtype First = First (forall a b. a -> b -> a)
newtype Second = Second (forall a b. a -> b -> b)
f :: First -> Second
f = coerce -- ERROR there is no instance `Coercible
-- ----
{-# LANGUAGE RankNTypes #-}
import Data.Coerce
newtype Any = Any (forall a. a -> a)
newtype Only b = Only (forall a. a -> b)
f :: Only b -> Any
f = coerce -- ERROR there is no instance `Coercible
-- ----
{-# LANGUAGE RankNTypes #-}
import Data.Coerce
newtype Shown = Shown (forall a. Show a => a -> String)
newtype Compared = Compared (forall a. Eq a => a -> String)
f :: Shown -> Compared
f = coerce -- ERROR Coercible
-- ----
{-# LANGUAGE RankNTypes #-}
import Data.Coerce
newtype Age = Age Int
data Over f b = Over (forall a. a -> f b)
f :: Over f Int -> Over f Age
f = coerce -- ERROR cannot be coerced
-- ----
import Data.Coerce
newtype Flip a b = Flip (Either b a)
data Table p = Table (p Int Char)
f :: Table Flip -> Table Either
f = coerce -- ERROR there is no instance `Coercible Flip Either`
-- ----
import Data.Coerce
newtype Twice a = Twice (Either a a)
data Holder f = Holder (f Char)
f :: Holder Twice -> Holder (Either Int)
f = coerce -- ERROR there is no instance `Coercible Twice (Either Int)`
