-- Defines the newtypes that choose a monoid for a type, such as `Sum`, `Any`, `First` and `Endo`.
-- Uses Base, from which it also exports the classes.

module Data.Monoid (module Data.Monoid, Monoid (..), Semigroup ((<>))) where

import Base

newtype Sum a = Sum {getSum :: a}
  deriving (Eq, Ord, Show, Read, Bounded, Num, Functor, Foldable, Traversable)
instance Num a => Semigroup (Sum a) where (<>) = (+)
instance Num a => Monoid (Sum a) where mempty = 0
instance Applicative Sum where { pure = Sum; Sum f <*> x = fmap f x }
instance Monad Sum where Sum x >>= f = f x

newtype Product a = Product {getProduct :: a}
  deriving (Eq, Ord, Show, Read, Bounded, Num, Functor, Foldable, Traversable)
instance Num a => Semigroup (Product a) where (<>) = (*)
instance Num a => Monoid (Product a) where mempty = 1
instance Applicative Product where { pure = Product; Product f <*> x = fmap f x }
instance Monad Product where Product x >>= f = f x

newtype All = All {getAll :: Bool} deriving (Eq, Ord, Show, Read, Bounded)
instance Semigroup All where All a <> All b = All (a && b)
instance Monoid All where mempty = All True

newtype Any = Any {getAny :: Bool} deriving (Eq, Ord, Show, Read, Bounded)
instance Semigroup Any where Any a <> Any b = Any (a || b)
instance Monoid Any where mempty = Any False

newtype First a = First {getFirst :: Maybe a}
  deriving (Eq, Ord, Show, Read, Functor, Applicative, Monad, Foldable, Traversable)
instance Semigroup (First a) where First a <> First b = First (a <|> b)
instance Monoid (First a) where mempty = First Nothing

newtype Last a = Last {getLast :: Maybe a}
  deriving (Eq, Ord, Show, Read, Functor, Applicative, Monad, Foldable, Traversable)
instance Semigroup (Last a) where Last a <> Last b = Last (b <|> a)
instance Monoid (Last a) where mempty = Last Nothing

newtype Dual a = Dual {getDual :: a}
  deriving (Eq, Ord, Show, Read, Bounded, Functor, Foldable, Traversable)
instance Semigroup a => Semigroup (Dual a) where Dual a <> Dual b = Dual (b <> a)
instance Monoid a => Monoid (Dual a) where mempty = Dual mempty
instance Applicative Dual where { pure = Dual; Dual f <*> x = fmap f x }
instance Monad Dual where Dual x >>= f = f x

newtype Endo a = Endo {appEndo :: a -> a}
instance Semigroup (Endo a) where Endo f <> Endo g = Endo (f . g)
instance Monoid (Endo a) where mempty = Endo id

newtype Alt f a = Alt {getAlt :: f a} deriving (Eq, Ord, Show, Functor, Applicative, Monad, Alternative)
instance Alternative f => Semigroup (Alt f a) where (<>) = (<|>)
instance Alternative f => Monoid (Alt f a) where mempty = empty

newtype Ap f a = Ap {getAp :: f a} deriving (Eq, Ord, Show, Functor, Applicative, Alternative)
instance (Applicative f, Semigroup a) => Semigroup (Ap f a) where (<>) = liftA2 (<>)
instance (Applicative f, Monoid a) => Monoid (Ap f a) where mempty = pure mempty
