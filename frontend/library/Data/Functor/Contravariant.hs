-- Defines the functions of `Contravariant`, and the types of predicates, comparisons and reversed functions.
-- Uses Base, Control.Category, Data.Function, the modules of the types that have an instance, and
-- Data.Functor.Contravariant.Class, which it also exports.

module Data.Functor.Contravariant (module Data.Functor.Contravariant, Contravariant (..)) where

import Base
import Control.Category (Category)
import qualified Control.Category
import Data.Function (on)
import Data.Functor.Compose
import Data.Functor.Const
import Data.Functor.Contravariant.Class
import Data.Functor.Product
import Data.Functor.Sum
import Data.Monoid (Alt (..))
import Data.Proxy (Proxy (..))

infixl 4 $<, >$<, >$$<

-- * Functions and instances

($<) :: Contravariant f => f b -> b -> f a
consumer $< x = x >$ consumer

(>$<) :: Contravariant f => (a -> b) -> f b -> f a
(>$<) = contramap

(>$$<) :: Contravariant f => f b -> (a -> b) -> f a
consumer >$$< f = contramap f consumer

phantom :: (Functor f, Contravariant f) => f a -> f b
phantom x = () >$ (() <$ x)

instance Contravariant (Const a) where contramap _ (Const x) = Const x
instance Contravariant Proxy where contramap _ _ = Proxy
instance Contravariant f => Contravariant (Alt f) where contramap f (Alt x) = Alt (contramap f x)
instance (Functor f, Contravariant g) => Contravariant (Compose f g) where
  contramap f (Compose x) = Compose (fmap (contramap f) x)
instance (Contravariant f, Contravariant g) => Contravariant (Product f g) where
  contramap f (Pair x y) = Pair (contramap f x) (contramap f y)
instance (Contravariant f, Contravariant g) => Contravariant (Sum f g) where
  contramap f choice = case choice of { InL x -> InL (contramap f x); InR y -> InR (contramap f y) }

-- * Predicates and relations

newtype Predicate a = Predicate {getPredicate :: a -> Bool}
instance Contravariant Predicate where contramap f (Predicate holds) = Predicate (holds . f)
instance Semigroup (Predicate a) where Predicate p <> Predicate q = Predicate (\x -> p x && q x)
instance Monoid (Predicate a) where mempty = Predicate (const True)

newtype Comparison a = Comparison {getComparison :: a -> a -> Ordering} deriving (Semigroup, Monoid)
instance Contravariant Comparison where contramap f (Comparison order) = Comparison (order `on` f)

defaultComparison :: Ord a => Comparison a
defaultComparison = Comparison compare

newtype Equivalence a = Equivalence {getEquivalence :: a -> a -> Bool}
instance Contravariant Equivalence where contramap f (Equivalence same) = Equivalence (same `on` f)
instance Semigroup (Equivalence a) where Equivalence p <> Equivalence q = Equivalence (\x y -> p x y && q x y)
instance Monoid (Equivalence a) where mempty = Equivalence (\_ _ -> True)

defaultEquivalence :: Eq a => Equivalence a
defaultEquivalence = Equivalence (==)

comparisonEquivalence :: Comparison a -> Equivalence a
comparisonEquivalence (Comparison order) = Equivalence (\x y -> order x y == EQ)

-- * Reversed functions

newtype Op a b = Op {getOp :: b -> a} deriving (Semigroup, Monoid)
instance Contravariant (Op a) where contramap f (Op g) = Op (g . f)
instance Category Op where { id = Op id; Op f . Op g = Op (g . f) }

_onResult :: (a -> a) -> Op a b -> Op a b
_onResult f (Op g) = Op (f . g)

_onResults :: (a -> a -> a) -> Op a b -> Op a b -> Op a b
_onResults combine (Op f) (Op g) = Op (liftA2 combine f g)

instance Num a => Num (Op a b) where
  (+) = _onResults (+)
  (-) = _onResults (-)
  (*) = _onResults (*)
  abs = _onResult abs
  signum = _onResult signum
  fromInteger = Op . const . fromInteger

instance Fractional a => Fractional (Op a b) where
  (/) = _onResults (/)
  recip = _onResult recip
  fromRational = Op . const . fromRational

instance Floating a => Floating (Op a b) where
  pi = Op (const pi)
  (**) = _onResults (**)
  logBase = _onResults logBase
  exp = _onResult exp
  log = _onResult log
  sqrt = _onResult sqrt
  sin = _onResult sin
  cos = _onResult cos
  tan = _onResult tan
  asin = _onResult asin
  acos = _onResult acos
  atan = _onResult atan
  sinh = _onResult sinh
  cosh = _onResult cosh
  tanh = _onResult tanh
  asinh = _onResult asinh
  acosh = _onResult acosh
  atanh = _onResult atanh
