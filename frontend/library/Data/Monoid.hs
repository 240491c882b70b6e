-- Defines the newtypes that choose a monoid for a type, such as `Sum`, `Any`, `First` and `Endo`.
-- Uses Base, from which it also exports the classes, and Control.Monad.Fix.

module Data.Monoid (module Data.Monoid, Monoid (..), Semigroup ((<>))) where

import Base
import Control.Monad.Fix

newtype Sum a = Sum {getSum :: a}
  deriving (Eq, Ord, Show, Read, Bounded, Num, Functor, Foldable, Traversable)
instance Num a => Semigroup (Sum a) where { (<>) = (+); stimes count x = fromIntegral count * x }
instance Num a => Monoid (Sum a) where mempty = 0
instance Applicative Sum where { pure = Sum; Sum f <*> x = fmap f x }
instance Monad Sum where Sum x >>= f = f x
instance MonadFix Sum where mfix f = fix (f . getSum)

newtype Product a = Product {getProduct :: a}
  deriving (Eq, Ord, Show, Read, Bounded, Num, Functor, Foldable, Traversable)
instance Num a => Semigroup (Product a) where { (<>) = (*); stimes count x = x ^ count }
instance Num a => Monoid (Product a) where mempty = 1
instance Applicative Product where { pure = Product; Product f <*> x = fmap f x }
instance Monad Product where Product x >>= f = f x
instance MonadFix Product where mfix f = fix (f . getProduct)

newtype All = All {getAll :: Bool} deriving (Eq, Ord, Show, Read, Bounded)
instance Semigroup All where { All a <> All b = All (a && b); stimes = stimesMonoid }
instance Monoid All where mempty = All True

newtype Any = Any {getAny :: Bool} deriving (Eq, Ord, Show, Read, Bounded)
instance Semigroup Any where { Any a <> Any b = Any (a || b); stimes = stimesMonoid }
instance Monoid Any where mempty = Any False

newtype First a = First {getFirst :: Maybe a}
  deriving (Eq, Ord, Show, Read, Functor, Applicative, Monad, MonadFix, Foldable, Traversable)
instance Semigroup (First a) where { First a <> First b = First (a <|> b); stimes = stimesMonoid }
instance Monoid (First a) where mempty = First Nothing

newtype Last a = Last {getLast :: Maybe a}
  deriving (Eq, Ord, Show, Read, Functor, Applicative, Monad, MonadFix, Foldable, Traversable)
instance Semigroup (Last a) where { Last a <> Last b = Last (b <|> a); stimes = stimesMonoid }
instance Monoid (Last a) where mempty = Last Nothing

newtype Dual a = Dual {getDual :: a}
  deriving (Eq, Ord, Show, Read, Bounded, Functor, Foldable, Traversable)
instance Semigroup a => Semigroup (Dual a) where
  Dual a <> Dual b = Dual (b <> a)
  stimes count (Dual a) = Dual (stimes count a)
instance Monoid a => Monoid (Dual a) where mempty = Dual mempty
instance Applicative Dual where { pure = Dual; Dual f <*> x = fmap f x }
instance Monad Dual where Dual x >>= f = f x
instance MonadFix Dual where mfix f = fix (f . getDual)

newtype Endo a = Endo {appEndo :: a -> a}
instance Semigroup (Endo a) where { Endo f <> Endo g = Endo (f . g); stimes = stimesMonoid }
instance Monoid (Endo a) where mempty = Endo id

newtype Alt f a = Alt {getAlt :: f a}
  deriving
    ( Eq, Ord, Show, Read, Enum, Num, Functor, Applicative, Monad, MonadFix, Alternative, MonadPlus, Foldable
    , Traversable )
instance Alternative f => Semigroup (Alt f a) where { (<>) = (<|>); stimes = stimesMonoid }
instance Alternative f => Monoid (Alt f a) where mempty = empty

newtype Ap f a = Ap {getAp :: f a}
  deriving
    ( Eq, Ord, Show, Read, Enum, Functor, Applicative, Monad, MonadFail, MonadFix, Alternative, MonadPlus, Foldable
    , Traversable )
instance (Applicative f, Semigroup a) => Semigroup (Ap f a) where (<>) = liftA2 (<>)
instance (Applicative f, Monoid a) => Monoid (Ap f a) where mempty = pure mempty
instance (Applicative f, Bounded a) => Bounded (Ap f a) where { minBound = pure minBound; maxBound = pure maxBound }
instance (Applicative f, Num a) => Num (Ap f a) where
  (+) = liftA2 (+)
  (*) = liftA2 (*)
  negate = fmap negate
  abs = fmap abs
  signum = fmap signum
  fromInteger = pure . fromInteger
