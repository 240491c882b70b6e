-- Defines `ShortByteString`, a string of bytes that keeps no larger one alive.
-- Uses Packed.ByteString, Data.Word and Base.

module Data.ByteString.Short (ShortByteString, toShort, fromShort, empty, pack, unpack, null, length, index) where

import Base
import Data.Word (Word8)
import Packed.ByteString (ByteString)
import qualified Packed.ByteString as Bytes

newtype ShortByteString = Short ByteString deriving (Eq, Ord, Semigroup, Monoid, IsString)

instance Show ShortByteString where showsPrec level (Short bytes) = showsPrec level bytes
instance Read ShortByteString where readsPrec level text = [(Short bytes, rest) | (bytes, rest) <- readsPrec level text]

toShort :: ByteString -> ShortByteString
toShort bytes = Short (Bytes.copy bytes)

fromShort :: ShortByteString -> ByteString
fromShort (Short bytes) = bytes

empty :: ShortByteString
empty = Short Bytes.empty

pack :: [Word8] -> ShortByteString
pack list = Short (Bytes.packWith fromIntegral list)

unpack :: ShortByteString -> [Word8]
unpack (Short bytes) = Bytes.unpackWith fromIntegral bytes

null :: ShortByteString -> Bool
null (Short bytes) = Bytes.null bytes

length :: ShortByteString -> Int
length (Short bytes) = Bytes.length bytes

index :: ShortByteString -> Int -> Word8
index (Short bytes) at = fromIntegral (Bytes.indexCode bytes at)
