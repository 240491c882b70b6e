-- Defines `Proxy`, a value that stands for a type.
-- Uses Base.

module Data.Proxy (module Data.Proxy) where

import Base

data Proxy a = Proxy deriving (Eq, Ord, Show, Read, Bounded, Functor, Foldable, Traversable)

asProxyTypeOf :: a -> proxy a -> a
asProxyTypeOf = const
