-- Makes the elements of a string `Word8`. This file is part of Data.ByteString and Data.ByteString.Lazy.

type Element = Word8

toCode :: Word8 -> Int
toCode byte = fromIntegral byte

fromCode :: Int -> Word8
fromCode code = fromIntegral code
