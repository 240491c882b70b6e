-- Defines `Proxy`, a value that stands for a type, and its instances.
-- Uses Base.

module Data.Proxy (module Data.Proxy) where

import Base

data Proxy a = Proxy deriving (Eq, Ord, Show, Read, Bounded, Functor, Foldable, Traversable)

-- When it is promoted, this stands for a kind.
data KProxy (k :: *) = KProxy

asProxyTypeOf :: a -> proxy a -> a
asProxyTypeOf = const

instance Enum (Proxy a) where
  succ _ = errorWithoutStackTrace "Proxy.succ"
  pred _ = errorWithoutStackTrace "Proxy.pred"
  fromEnum _ = 0
  toEnum n = if n == 0 then Proxy else errorWithoutStackTrace "Proxy.toEnum: 0 expected"
  enumFrom _ = [Proxy]
  enumFromTo _ _ = [Proxy]
  enumFromThen _ _ = [Proxy]
  enumFromThenTo _ _ _ = [Proxy]

instance Ix (Proxy a) where
  range _ = [Proxy]
  index _ _ = 0
  inRange _ _ = True
  rangeSize _ = 1

instance Semigroup (Proxy a) where { _ <> _ = Proxy; sconcat _ = Proxy; stimes _ _ = Proxy }
instance Monoid (Proxy a) where { mempty = Proxy; mconcat _ = Proxy }
instance Applicative Proxy where { pure _ = Proxy; _ <*> _ = Proxy }
instance Monad Proxy where _ >>= _ = Proxy
instance Alternative Proxy where { empty = Proxy; _ <|> _ = Proxy }
instance MonadPlus Proxy
