module Data.Monoid (module Data.Monoid, Monoid (..), (<>)) where

import Base

newtype Sum a = Sum {getSum :: a} deriving (Eq, Ord, Show, Read, Bounded, Num, Functor)
instance Num a => Semigroup (Sum a) where (<>) = (+)
instance Num a => Monoid (Sum a) where mempty = 0

newtype Product a = Product {getProduct :: a} deriving (Eq, Ord, Show, Read, Bounded, Num, Functor)
instance Num a => Semigroup (Product a) where (<>) = (*)
instance Num a => Monoid (Product a) where mempty = 1

newtype All = All {getAll :: Bool} deriving (Eq, Ord, Show, Read, Bounded)
instance Semigroup All where All a <> All b = All (a && b)
instance Monoid All where mempty = All True

newtype Any = Any {getAny :: Bool} deriving (Eq, Ord, Show, Read, Bounded)
instance Semigroup Any where Any a <> Any b = Any (a || b)
instance Monoid Any where mempty = Any False

newtype First a = First {getFirst :: Maybe a} deriving (Eq, Ord, Show, Read, Functor, Applicative, Monad)
instance Semigroup (First a) where First a <> First b = First (a <|> b)
instance Monoid (First a) where mempty = First Nothing

newtype Last a = Last {getLast :: Maybe a} deriving (Eq, Ord, Show, Read, Functor, Applicative, Monad)
instance Semigroup (Last a) where Last a <> Last b = Last (b <|> a)
instance Monoid (Last a) where mempty = Last Nothing

newtype Dual a = Dual {getDual :: a} deriving (Eq, Ord, Show, Read, Bounded, Functor)
instance Semigroup a => Semigroup (Dual a) where Dual a <> Dual b = Dual (b <> a)
instance Monoid a => Monoid (Dual a) where mempty = Dual mempty

newtype Endo a = Endo {appEndo :: a -> a}
instance Semigroup (Endo a) where Endo f <> Endo g = Endo (f . g)
instance Monoid (Endo a) where mempty = Endo id

newtype Alt f a = Alt {getAlt :: f a} deriving (Functor, Applicative, Alternative)
instance Alternative f => Semigroup (Alt f a) where (<>) = (<|>)
instance Alternative f => Monoid (Alt f a) where mempty = empty
