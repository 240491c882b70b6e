-- Defines the signed integers of 8, 16, 32 and 64 bits.
-- Uses Base, whose `Sized` implements them.
-- The compiler knows the names `Int8`, `Int16` and `Int32`, and passes those types to C at their own widths.

module Data.Int (Int, Int8, Int16, Int32, Int64) where

import Base

newtype Int8 = Int8 (Sized Int8) deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Width Int8 where { width _ = 8; hasSign _ = True }
instance Show Int8 where showsPrec = showsIntegral
instance Read Int8 where readsPrec = readsIntegral

newtype Int16 = Int16 (Sized Int16) deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Width Int16 where { width _ = 16; hasSign _ = True }
instance Show Int16 where showsPrec = showsIntegral
instance Read Int16 where readsPrec = readsIntegral

newtype Int32 = Int32 (Sized Int32) deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Width Int32 where { width _ = 32; hasSign _ = True }
instance Show Int32 where showsPrec = showsIntegral
instance Read Int32 where readsPrec = readsIntegral

newtype Int64 = Int64 (Sized Int64) deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Width Int64 where { width _ = 64; hasSign _ = True }
instance Show Int64 where showsPrec = showsIntegral
instance Read Int64 where readsPrec = readsIntegral
