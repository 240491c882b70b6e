-- Defines the indexing and slicing of a string of bytes that trusts its caller to stay in range.
-- Uses Packed.ByteString, Base and Data.Word.

module Data.ByteString.Unsafe where

import Base
import Data.Word (Word8)
import Packed.ByteString (ByteString (..), dropBytes, size, takeBytes)

unsafeIndex :: ByteString -> Int -> Word8
unsafeIndex (Slice bytes start _) at = fromIntegral (byteAt bytes (start + at))

unsafeHead, unsafeLast :: ByteString -> Word8
unsafeHead whole = unsafeIndex whole 0
unsafeLast whole = unsafeIndex whole (size whole - 1)

unsafeTake, unsafeDrop :: Int -> ByteString -> ByteString
unsafeTake n whole = takeBytes n whole
unsafeDrop n whole = dropBytes n whole

unsafeTail, unsafeInit :: ByteString -> ByteString
unsafeTail whole = dropBytes 1 whole
unsafeInit whole = takeBytes (size whole - 1) whole
