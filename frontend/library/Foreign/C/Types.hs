-- Defines C's numeric types as they are on x86-64 Linux. A foreign import passes each as the type that it wraps.
-- Uses Base, and Data.Int and Data.Word for the integers of each width.

module Foreign.C.Types (module Foreign.C.Types) where

import Base
import Data.Int
import Data.Word

-- * Integers

newtype CChar = CChar Int8 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Show CChar where showsPrec = showsIntegral
instance Read CChar where readsPrec = readsIntegral

newtype CSChar = CSChar Int8 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Show CSChar where showsPrec = showsIntegral
instance Read CSChar where readsPrec = readsIntegral

newtype CUChar = CUChar Word8 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Show CUChar where showsPrec = showsIntegral
instance Read CUChar where readsPrec = readsIntegral

newtype CShort = CShort Int16 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Show CShort where showsPrec = showsIntegral
instance Read CShort where readsPrec = readsIntegral

newtype CUShort = CUShort Word16 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Show CUShort where showsPrec = showsIntegral
instance Read CUShort where readsPrec = readsIntegral

newtype CInt = CInt Int32 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Show CInt where showsPrec = showsIntegral
instance Read CInt where readsPrec = readsIntegral

newtype CUInt = CUInt Word32 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Show CUInt where showsPrec = showsIntegral
instance Read CUInt where readsPrec = readsIntegral

newtype CLong = CLong Int64 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Show CLong where showsPrec = showsIntegral
instance Read CLong where readsPrec = readsIntegral

newtype CULong = CULong Word64 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Show CULong where showsPrec = showsIntegral
instance Read CULong where readsPrec = readsIntegral

newtype CLLong = CLLong Int64 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Show CLLong where showsPrec = showsIntegral
instance Read CLLong where readsPrec = readsIntegral

newtype CULLong = CULLong Word64 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Show CULLong where showsPrec = showsIntegral
instance Read CULLong where readsPrec = readsIntegral

newtype CSize = CSize Word64 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Show CSize where showsPrec = showsIntegral
instance Read CSize where readsPrec = readsIntegral

newtype CPtrdiff = CPtrdiff Int64 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Show CPtrdiff where showsPrec = showsIntegral
instance Read CPtrdiff where readsPrec = readsIntegral

newtype CWchar = CWchar Int32 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Show CWchar where showsPrec = showsIntegral
instance Read CWchar where readsPrec = readsIntegral

newtype CIntPtr = CIntPtr Int64 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Show CIntPtr where showsPrec = showsIntegral
instance Read CIntPtr where readsPrec = readsIntegral

newtype CUIntPtr = CUIntPtr Word64 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Show CUIntPtr where showsPrec = showsIntegral
instance Read CUIntPtr where readsPrec = readsIntegral

newtype CIntMax = CIntMax Int64 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Show CIntMax where showsPrec = showsIntegral
instance Read CIntMax where readsPrec = readsIntegral

newtype CUIntMax = CUIntMax Word64 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Show CUIntMax where showsPrec = showsIntegral
instance Read CUIntMax where readsPrec = readsIntegral

newtype CSigAtomic = CSigAtomic Int32 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Show CSigAtomic where showsPrec = showsIntegral
instance Read CSigAtomic where readsPrec = readsIntegral

newtype CBool = CBool Word8 deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Show CBool where showsPrec = showsIntegral
instance Read CBool where readsPrec = readsIntegral

-- * Times

newtype CClock = CClock Int64 deriving (Eq, Ord, Num, Real, Enum)
instance Show CClock where showsPrec level (CClock n) = showsPrec level n
instance Read CClock where readsPrec = readsIntegral

newtype CTime = CTime Int64 deriving (Eq, Ord, Num, Real, Enum)
instance Show CTime where showsPrec level (CTime n) = showsPrec level n
instance Read CTime where readsPrec = readsIntegral

newtype CUSeconds = CUSeconds Word32 deriving (Eq, Ord, Num, Real, Enum)
instance Show CUSeconds where showsPrec level (CUSeconds n) = showsPrec level n
instance Read CUSeconds where readsPrec = readsIntegral

newtype CSUSeconds = CSUSeconds Int64 deriving (Eq, Ord, Num, Real, Enum)
instance Show CSUSeconds where showsPrec level (CSUSeconds n) = showsPrec level n
instance Read CSUSeconds where readsPrec = readsIntegral

-- * Floating-point numbers

newtype CFloat = CFloat Float deriving (Eq, Ord, Num, Real, Enum, Fractional, Floating, RealFrac, RealFloat)
instance Show CFloat where showsPrec = showsSignedFloat
instance Read CFloat where readsPrec = readsFloating

newtype CDouble = CDouble Double deriving (Eq, Ord, Num, Real, Enum, Fractional, Floating, RealFrac, RealFloat)
instance Show CDouble where showsPrec = showsSignedFloat
instance Read CDouble where readsPrec = readsFloating

-- * Types that have no values

data CFile
data CFpos
data CJmpBuf
