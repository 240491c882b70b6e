-- Defines the function on elements that only strict strings of bytes have. This file is part of Data.ByteString and
-- Data.ByteString.Char8.
-- Uses Packed/Elements.inc.

-- The limit may be far more than is used, so the first buffer is no larger than a chunk.
unfoldrN :: Int -> (a -> Maybe (Element, a)) -> a -> (ByteString, Maybe a)
{-# INLINE unfoldrN #-}
unfoldrN limit step seed = unfoldUpTo limit (max 0 (min limit largeChunk)) (encodingStep step) seed
