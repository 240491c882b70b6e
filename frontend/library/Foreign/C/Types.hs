module Foreign.C.Types (module Foreign.C.Types) where

import Base
import Data.Int
import Data.Word

newtype CChar = CChar Int8 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Bits)
instance Show CChar where showsPrec = showsIntegral

newtype CUChar = CUChar Word8 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Bits)
instance Show CUChar where showsPrec = showsIntegral

newtype CShort = CShort Int16 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Bits)
instance Show CShort where showsPrec = showsIntegral

newtype CUShort = CUShort Word16 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Bits)
instance Show CUShort where showsPrec = showsIntegral

newtype CInt = CInt Int32 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Bits)
instance Show CInt where showsPrec = showsIntegral

newtype CUInt = CUInt Word32 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Bits)
instance Show CUInt where showsPrec = showsIntegral

newtype CLong = CLong Int64 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Bits)
instance Show CLong where showsPrec = showsIntegral

newtype CULong = CULong Word64 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Bits)
instance Show CULong where showsPrec = showsIntegral

newtype CLLong = CLLong Int64 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Bits)
instance Show CLLong where showsPrec = showsIntegral

newtype CSize = CSize Word64 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Bits)
instance Show CSize where showsPrec = showsIntegral

newtype CFloat = CFloat Float deriving (Eq, Ord, Num, Real, Enum, Fractional, Floating, RealFrac, RealFloat)
instance Show CFloat where showsPrec = showsSignedFloat

newtype CDouble = CDouble Double deriving (Eq, Ord, Num, Real, Enum, Fractional, Floating, RealFrac, RealFloat)
instance Show CDouble where showsPrec = showsSignedFloat
