-- Defines the unsigned integers of 8, 16, 32 and 64 bits, and the reversal of their bytes and bits.
-- Uses Base, whose `Sized` implements them.
-- The compiler knows the names `Word8`, `Word16` and `Word32`, and passes those types to C at their own widths.

module Data.Word
  ( Word, Word8, Word16, Word32, Word64, byteSwap16, byteSwap32, byteSwap64, bitReverse8, bitReverse16, bitReverse32
  , bitReverse64
  ) where

import Base

newtype Word8 = Word8 (Sized Word8) deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Width Word8 where { width _ = 8; hasSign _ = False }
instance Show Word8 where showsPrec = showsIntegral
instance Read Word8 where readsPrec = readsIntegral

newtype Word16 = Word16 (Sized Word16) deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Width Word16 where { width _ = 16; hasSign _ = False }
instance Show Word16 where showsPrec = showsIntegral
instance Read Word16 where readsPrec = readsIntegral

newtype Word32 = Word32 (Sized Word32) deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Width Word32 where { width _ = 32; hasSign _ = False }
instance Show Word32 where showsPrec = showsIntegral
instance Read Word32 where readsPrec = readsIntegral

newtype Word64 = Word64 (Sized Word64) deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)
instance Width Word64 where { width _ = 64; hasSign _ = False }
instance Show Word64 where showsPrec = showsIntegral
instance Read Word64 where readsPrec = readsIntegral

byteSwap16 :: Word16 -> Word16
byteSwap16 = swapBytes

byteSwap32 :: Word32 -> Word32
byteSwap32 = swapBytes

byteSwap64 :: Word64 -> Word64
byteSwap64 = swapBytes

swapBytes :: (FiniteBits a, Num a) => a -> a
swapBytes x = foldl' (\swapped at -> shiftL swapped 8 .|. shiftR x at .&. 255) 0 [0, 8 .. finiteBitSize x - 1]

bitReverse8 :: Word8 -> Word8
bitReverse8 = reverseBits

bitReverse16 :: Word16 -> Word16
bitReverse16 = reverseBits

bitReverse32 :: Word32 -> Word32
bitReverse32 = reverseBits

bitReverse64 :: Word64 -> Word64
bitReverse64 = reverseBits

reverseBits :: (FiniteBits a, Num a) => a -> a
reverseBits x = foldl' (\reversed at -> shiftL reversed 1 .|. shiftR x at .&. 1) 0 [0 .. finiteBitSize x - 1]
