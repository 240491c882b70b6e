-- Defines the ways to make a builder of bytes, and to write one.
-- Uses Packed.Builder, which it also exports parts of, the modules of strings of bytes, Base, Data.Int and Data.Word.

module Data.ByteString.Builder (module Data.ByteString.Builder, Builder, integerDec, toLazyByteString) where

import Base
import Data.ByteString.Short (ShortByteString, fromShort)
import Data.Int
import Data.Word
import Packed.Builder
import Packed.ByteString (ByteString, foldrCodes)
import qualified Packed.LazyByteString as Lazy
import qualified Packed.LazyByteString.IO as Lazy

hPutBuilder :: Handle -> Builder -> IO ()
hPutBuilder handle builder = Lazy.hPut handle (toLazyByteString builder)

-- * Strings

byteString, byteStringHex :: ByteString -> Builder
byteString block = Block block
byteStringHex block = foldrCodes (\byte later -> _fixedHex 1 byte <> later) mempty block

lazyByteString, lazyByteStringHex :: Lazy.ByteString -> Builder
lazyByteString whole = Lazy.foldrChunks (\c later -> byteString c <> later) mempty whole
lazyByteStringHex whole = Lazy.foldrChunks (\c later -> byteStringHex c <> later) mempty whole

shortByteString :: ShortByteString -> Builder
shortByteString short = byteString (fromShort short)

char7, char8, charUtf8 :: Char -> Builder
char7 c = LowBytes 1 (ord c .&. 127)
char8 c = LowBytes 1 (ord c)
charUtf8 c = Utf8 c

string7, string8, stringUtf8 :: String -> Builder
string7 text = eachOf char7 text
string8 text = eachOf char8 text
stringUtf8 text = eachOf charUtf8 text

-- * The forms of a number

-- Each is given the number of bytes that the type has.
_littleEndian, _bigEndian, _fixedHex :: Integral a => Int -> a -> Builder
_littleEndian count n = LowBytes count (fromIntegral n)
_bigEndian count n = LowBytes count (foldlList' (\swapped at -> leftInt swapped 8 .|. byte at) 0 [0 .. count - 1])
  where byte at = rightInt (fromIntegral n) (8 * at) .&. 255
_fixedHex count n = _hexDigits (2 * count) (fromIntegral n)

_hex :: Integral a => a -> Builder
_hex n = let bits = fromIntegral n in _hexDigits (max 1 (quot (67 - countLeadingZeros bits) 4)) bits

-- Gives so many of the lowest digits.
_hexDigits :: Int -> Int -> Builder
_hexDigits count bits = string7 [intToDigit (rightInt bits (4 * at) .&. 15) | at <- [count - 1, count - 2 .. 0]]

-- * Signed integers

int8, int8Dec, int8HexFixed :: Int8 -> Builder
int8 = _littleEndian 1
int8Dec = Decimal . fromIntegral
int8HexFixed = _fixedHex 1

int16LE, int16BE, int16Dec, int16HexFixed :: Int16 -> Builder
int16LE = _littleEndian 2
int16BE = _bigEndian 2
int16Dec = Decimal . fromIntegral
int16HexFixed = _fixedHex 2

int32LE, int32BE, int32Dec, int32HexFixed :: Int32 -> Builder
int32LE = _littleEndian 4
int32BE = _bigEndian 4
int32Dec = Decimal . fromIntegral
int32HexFixed = _fixedHex 4

int64LE, int64BE, int64Dec, int64HexFixed :: Int64 -> Builder
int64LE = _littleEndian 8
int64BE = _bigEndian 8
int64Dec = Decimal . fromIntegral
int64HexFixed = _fixedHex 8

intDec :: Int -> Builder
intDec = Decimal

-- * Unsigned integers

word8, word8Dec, word8Hex, word8HexFixed :: Word8 -> Builder
word8 = _littleEndian 1
word8Dec = Decimal . fromIntegral
word8Hex = _hex
word8HexFixed = _fixedHex 1

word16LE, word16BE, word16Dec, word16Hex, word16HexFixed :: Word16 -> Builder
word16LE = _littleEndian 2
word16BE = _bigEndian 2
word16Dec = Decimal . fromIntegral
word16Hex = _hex
word16HexFixed = _fixedHex 2

word32LE, word32BE, word32Dec, word32Hex, word32HexFixed :: Word32 -> Builder
word32LE = _littleEndian 4
word32BE = _bigEndian 4
word32Dec = Decimal . fromIntegral
word32Hex = _hex
word32HexFixed = _fixedHex 4

word64LE, word64BE, word64Dec, word64Hex, word64HexFixed :: Word64 -> Builder
word64LE = _littleEndian 8
word64BE = _bigEndian 8
word64Dec = integerDec . toInteger
word64Hex = _hex
word64HexFixed = _fixedHex 8

wordDec, wordHex :: Word -> Builder
wordDec = integerDec . toInteger
wordHex = _hex

-- * Floating-point numbers

doubleLE, doubleBE, doubleDec, doubleHexFixed :: Double -> Builder
doubleLE = _littleEndian 8 . doubleToBits
doubleBE = _bigEndian 8 . doubleToBits
doubleDec = string7 . show
doubleHexFixed = _fixedHex 8 . doubleToBits

floatLE, floatBE, floatDec, floatHexFixed :: Float -> Builder
floatLE = _littleEndian 4 . _floatBits
floatBE = _bigEndian 4 . _floatBits
floatDec = string7 . show
floatHexFixed = _fixedHex 4 . _floatBits

-- A `Float` is held as a `Double`, whose fraction has 29 more bits, and whose exponent is biased by 896 more.
_floatBits :: Float -> Int
_floatBits (Float x) = leftInt (rightUnsigned bits 63) 31 .|. magnitude
  where
    bits = doubleToBits x
    fraction = rightInt bits 29 .&. 0x7FFFFF
    power = (rightInt bits 52 .&. 0x7FF) - 896
    magnitude | isNaN x || isInfinite x = leftInt 255 23 .|. fraction
              | power > 0 = leftInt power 23 .|. fraction
              | otherwise = truncate (scaleFloat 149 (abs x))
