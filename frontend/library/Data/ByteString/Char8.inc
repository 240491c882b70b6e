-- Makes the elements of a string `Char`, of which only the low byte is kept. This file is part of
-- Data.ByteString.Char8 and Data.ByteString.Lazy.Char8.

type Element = Char

toCode :: Char -> Int
toCode c = ord c .&. 255

fromCode :: Int -> Char
fromCode code = unsafeChr code
