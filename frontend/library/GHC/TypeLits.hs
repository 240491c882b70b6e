-- Defines the classes that give the values of the numbers and strings in types.
-- Uses Base and Data.Proxy. The compiler makes the instance for each literal, and knows the classes by their names.

module GHC.TypeLits
  ( Nat, Symbol, KnownNat, natVal, KnownSymbol, symbolVal
  , SomeNat (..), someNatVal, SomeSymbol (..), someSymbolVal
  ) where

import Base
import Data.Proxy

class KnownNat (n :: Nat) where natVal :: proxy n -> Integer
class KnownSymbol (s :: Symbol) where symbolVal :: proxy s -> String

data SomeNat = forall n. KnownNat n => SomeNat (Proxy n)
data SomeSymbol = forall s. KnownSymbol s => SomeSymbol (Proxy s)

instance Eq SomeNat where SomeNat a == SomeNat b = natVal a == natVal b
instance Ord SomeNat where compare (SomeNat a) (SomeNat b) = compare (natVal a) (natVal b)
instance Show SomeNat where showsPrec level (SomeNat n) = showsPrec level (natVal n)

instance Eq SomeSymbol where SomeSymbol a == SomeSymbol b = symbolVal a == symbolVal b
instance Ord SomeSymbol where compare (SomeSymbol a) (SomeSymbol b) = compare (symbolVal a) (symbolVal b)
instance Show SomeSymbol where showsPrec level (SomeSymbol s) = showsPrec level (symbolVal s)

-- A value that is known only at run time is spelled out as a type: a number in binary, and a string as its code points.
-- These types stand where a `Nat` or a `Symbol` should, which is harmless, since they are always hidden.
data Twice n
data TwicePlusOne n
data Prepend code rest

instance KnownNat n => KnownNat (Twice n) where natVal _ = 2 * natVal (Proxy :: Proxy n)
instance KnownNat n => KnownNat (TwicePlusOne n) where natVal _ = 2 * natVal (Proxy :: Proxy n) + 1
instance (KnownNat code, KnownSymbol rest) => KnownSymbol (Prepend code rest) where
  symbolVal _ = toEnum (fromInteger (natVal (Proxy :: Proxy code))) : symbolVal (Proxy :: Proxy rest)

someNatVal :: Integer -> Maybe SomeNat
someNatVal n = if n < 0 then Nothing else Just (inBinary n)

inBinary :: Integer -> SomeNat
inBinary 0 = SomeNat (Proxy :: Proxy 0)
inBinary n = case inBinary (n `quot` 2) of
  SomeNat (_ :: Proxy half)
    | even n -> SomeNat (Proxy :: Proxy (Twice half))
    | otherwise -> SomeNat (Proxy :: Proxy (TwicePlusOne half))

someSymbolVal :: String -> SomeSymbol
someSymbolVal [] = SomeSymbol (Proxy :: Proxy "")
someSymbolVal (c : cs) = case (inBinary (toInteger (fromEnum c)), someSymbolVal cs) of
  (SomeNat (_ :: Proxy code), SomeSymbol (_ :: Proxy rest)) -> SomeSymbol (Proxy :: Proxy (Prepend code rest))
