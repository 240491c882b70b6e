{-# LANGUAGE GADTs #-}
-- Parsers as data.
-- expect: parse :: Parser a -> String -> [(a, String)]
data Parser a where
  Pure :: a -> Parser a
  Satisfy :: (Char -> Bool) -> Parser Char
  Both :: Parser a -> Parser b -> Parser (a, b)
  Or :: Parser a -> Parser a -> Parser a
  Many :: Parser a -> Parser [a]

parse (Pure x) s = [(x, s)]
parse (Satisfy ok) s = [(c, rest) | c : rest <- [s], ok c]
parse (Both p q) s = [((x, y), u) | (x, t) <- parse p s, (y, u) <- parse q t]
parse (Or p q) s = parse p s ++ parse q s
parse (Many p) s = ([], s) : [(x : xs, u) | (x, t) <- parse p s, (xs, u) <- parse (Many p) t]

main = print (parse (Both (Many (Satisfy (== 'a'))) (Satisfy (== 'b') `Or` Pure '?')) "ab")
