-- Defines the functions on lines and words. This file is part of Data.Text and Data.ByteString.Char8, and of their
-- lazy forms.
-- Uses Elements.inc, with `Char` as the element.

lines, words :: Packed -> [Packed]
lines text
  | null text = []
  | otherwise = case breakAtByte (ord '\n') text of (line, rest) -> line : lines (drop 1 rest)
words text
  | null start = []
  | otherwise = case break isSpace start of (word, rest) -> word : words rest
  where start = dropWhile isSpace text

unlines, unwords :: [Packed] -> Packed
unlines parts = concat (foldrList (\line later -> line : lineBreak : later) [] parts)
  where lineBreak = singleton '\n'
unwords parts = intercalate (singleton ' ') parts

strip :: Packed -> Packed
strip text = dropWhileEnd isSpace (dropWhile isSpace text)
