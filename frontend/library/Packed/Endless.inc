-- Defines the functions on elements that only lazy strings have. This file is part of Data.Text.Lazy,
-- Data.ByteString.Lazy and Data.ByteString.Lazy.Char8.
-- Uses Elements.inc.

infixr 5 `cons'`

repeat :: Element -> Packed
repeat x = cycle (times (fromIntegral largeChunk) (singleton x))

iterate :: (Element -> Element) -> Element -> Packed
iterate step first = unfoldr (\x -> Just (x, step x)) first

-- Joins the element to the first chunk, while that is so small that a copy is cheaper than another chunk.
cons' :: Element -> Packed -> Packed
cons' x rest = case rest of
  Chunk c cs | Strict.size c < smallChunk -> Chunk (Strict.append (Strict.singletonCode (toCode x)) c) cs
  _ -> cons x rest
