-- Defines `Coercion`, a proof that two types have the same values.
-- Uses Base.

module Data.Type.Coercion (module Data.Type.Coercion) where

import Base

data Coercion a b = Coercible a b => Coercion

instance Eq (Coercion a b) where
  Coercion == Coercion = True

instance Ord (Coercion a b) where
  compare Coercion Coercion = EQ

instance Show (Coercion a b) where
  showsPrec _ Coercion = showString "Coercion"

instance Coercible a b => Bounded (Coercion a b) where
  minBound = Coercion
  maxBound = Coercion

instance Coercible a b => Enum (Coercion a b) where
  fromEnum Coercion = 0
  toEnum n = if n == 0 then Coercion else errorWithoutStackTrace "Data.Type.Coercion.toEnum: bad argument"

instance Coercible a b => Read (Coercion a b) where
  readsPrec _ = readParen False (\text -> [(Coercion, rest) | rest <- readText "Coercion" text])

coerceWith :: Coercion a b -> a -> b
coerceWith Coercion x = coerce x

gcoerceWith :: Coercion a b -> (Coercible a b => r) -> r
gcoerceWith Coercion x = x

sym :: Coercion a b -> Coercion b a
sym Coercion = Coercion

trans :: Coercion a b -> Coercion b c -> Coercion a c
trans Coercion Coercion = Coercion

repr :: (a :~: b) -> Coercion a b
repr Refl = Coercion

class TestCoercion f where
  testCoercion :: f a -> f b -> Maybe (Coercion a b)

instance TestCoercion ((:~:) a) where
  testCoercion Refl Refl = Just Coercion

instance TestCoercion (Coercion a) where
  testCoercion first second = Just (trans (sym first) second)
